"""An installation and its show as an input file for EPANET 2.2."""

from .writer import write_epanet

__all__ = ["write_epanet"]
