"""Automatic addressing with the bundled profiles."""

from ..show.patch_edits import address_all
from ..show.production import AnyProduction
from .catalogues import bundled_catalogue


def auto_patch(project: AnyProduction) -> AnyProduction:
    """With an address for every pump, valve and light. Sound addresses stay as they are."""
    return address_all(project, bundled_catalogue().profiles)
