"""The wind's drift and its steps, on the largest show."""

from dataclasses import replace

import numpy as np

from fountainstudio.hydraulics.drift import drift
from fountainstudio.show.analysis import analyse
from fountainstudio.show.wind_checks import check_step, spill
from tests.builders import held, upb

from .measures import Figure, median_ms


def wind():
    project = upb(180_000)
    first = project.installation.jets[0]
    jets = tuple(replace(first, name=f"J{n}", x=n % 40, y=n // 40) for n in range(1200))
    show = upb(180_000, J1=[(0, 1.5, "linear"), *held(4.0, 170_000)]).show
    project = replace(
        project,
        installation=replace(project.installation, jets=jets, groups=()),
        show=replace(show, tracks={jet.name: show.track("J1") for jet in jets}),
    )
    heights, diameters = np.linspace(0, 4, 1200), np.full(1200, 0.012)
    analysis, band = analyse(project), project.wind.bands[2]
    yield Figure("Drift of 1,200 jets", median_ms(lambda: drift(heights, diameters, 8)), "ms", 2)
    landing = median_ms(lambda: spill(analysis, 8, 0), 5)
    yield Figure("Landing in one wind, 1,200 jets × 7,200 frames", landing, "ms")
    step = median_ms(lambda: check_step(project, band, analysis), 3)
    yield Figure("One wind step, 1,200 jets × 7,200 frames", step, "ms")
