"""One run of Heron's fountain, as after a drag of one of its sliders."""

from dataclasses import replace
from itertools import count

from fountainstudio.heron.apparatus import Apparatus
from fountainstudio.heron.simulation import simulate

from .measures import Figure, median_ms


def heron():
    example, steps = Apparatus.example(), count()
    milliseconds = median_ms(lambda: simulate(replace(example, l1=example.l1 + next(steps) / 1000)))
    yield Figure("One run of Heron's fountain", milliseconds, "ms", 100)
