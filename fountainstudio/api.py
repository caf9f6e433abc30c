"""The public functions. The package re-exports them."""

import os
import warnings
from typing import Any

from . import flags
from .errors import FountainError
from .files.catalogues import catalogue_at_hand
from .files.sources import open_show
from .heron.apparatus import Apparatus
from .heron.simulation import simulate
from .project import Project
from .show.analysis import Analysis, analyse
from .sizing.base import Context
from .sizing.inputs import CALCULATORS
from .sizing.show_pump import ShowPumpSizing

__all__ = ["FountainError", "check", "load", "simulate_heron", "size"]


def load(
    show: str | os.PathLike[str], installation: str | os.PathLike[str] | None = None
) -> Project:
    """Open a project, an example such as "example:upb", or a table of heights.

    A table plays on the installation of the show `installation`, by default "example:upb".
    What had to be assumed comes as a UserWarning, and bad input raises FountainError.
    """
    opened = open_show(show, installation)
    for note in opened.notes:
        warnings.warn(note, stacklevel=2)
    return opened.project


def check(project: Project) -> Analysis:
    """Find the speeds, problems and energy of a project's show."""
    if not isinstance(project, Project):
        raise TypeError(f"check() takes a project from load(), not {type(project).__name__}")
    return analyse(project)


def size(what: str, /, *, show: Project | None = None, **inputs: Any) -> dict[str, Any]:
    """Run a calculator, with the inputs, units and result keys of the `size` command."""
    kinds = [name for name, each in CALCULATORS.items() if each is not ShowPumpSizing]
    if what not in kinds:
        raise FountainError(f"There is no calculator “{what}”. There are: {', '.join(kinds)}.")
    if show is not None and (what != "pump" or inputs or not isinstance(show, Project)):
        raise FountainError("A show goes with “pump” alone, and must be a project from load().")
    calculator = CALCULATORS[what] if show is None else ShowPumpSizing
    context = Context(catalogue_at_hand(show.equipment if show else None), show)
    return calculator.from_flags(flags.stored(calculator, inputs)).calculate(context).as_dict()


def simulate_heron(**inputs: Any) -> dict[str, Any]:
    """Run Heron's fountain, with the inputs, units and result keys of the `heron` command."""
    run = simulate(Apparatus(**flags.stored(Apparatus, inputs)))
    return run.as_dict() | {"time_s": run.series.time.tolist(), "height_m": run.series.jet.tolist()}
