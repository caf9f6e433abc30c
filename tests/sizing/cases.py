"""The calculators on their worked examples, with changes."""

from dataclasses import replace
from functools import cache

from fountainstudio.equipment.catalogue import Catalogue
from fountainstudio.files.catalogues import catalogue_at_hand
from fountainstudio.sizing.base import Context
from fountainstudio.sizing.fountain import JetGroup
from fountainstudio.sizing.inputs import CALCULATORS

TALL = JetGroup(diameter=0.012, height=3, count=4, manifold_length=4, elevation=0.2, feed_length=3)
LINE = {"manifold": "line", "manifold_length": 15}


@cache
def bundled():
    return catalogue_at_hand(None)


def example(name, **changes):
    return replace(CALCULATORS[name].example(), **changes)


def calculate(name, *, pumps=None, project=None, **changes):
    catalogue = bundled() if pumps is None else Catalogue(tuple(pumps), pipes=bundled().pipes)
    return example(name, **changes).calculate(Context(catalogue, project))


def figures(name, **changes):
    return calculate(name, **changes).as_dict()
