"""Fountain Studio: choreograph fountains and check that the pumps can play them."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import check, load, simulate_heron, size
    from .errors import FountainError

__version__ = "0.1.0"
__all__ = ["FountainError", "check", "load", "simulate_heron", "size"]


def __getattr__(name: str) -> Any:
    # Lazy, so that importing the package costs nothing and needs no dependency.
    if name in __all__:
        from . import api

        return getattr(api, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
