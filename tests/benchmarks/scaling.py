"""A check of a tenth of the lake's jets, against ten times the jets or ten times the duration."""

import tracemalloc
from dataclasses import replace

import fountainstudio
from fountainstudio.show.jet_edits import delete_jets
from fountainstudio.show.timeline import Track

from .measures import Figure, median_ms


def repeated(project, times):
    show = project.show
    shifts = range(0, show.duration_ms * times, show.duration_ms)
    tracks = {
        jet: Track.of(key._replace(time_ms=key.time_ms + by) for by in shifts for key in track.keys)
        for jet, track in show.tracks.items()
    }
    clips = tuple(
        replace(clip, start_ms=clip.start_ms + by) for by in shifts for clip in show.clips
    )
    return replace(project, show=replace(show, duration_ms=shifts.stop, tracks=tracks, clips=clips))


def cost(project):
    milliseconds = median_ms(lambda: fountainstudio.check(project), 5)
    tracemalloc.start()
    fountainstudio.check(project)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return milliseconds, peak


def scaling():
    lake = fountainstudio.load("example:lake")
    others = [jet.name for index, jet in enumerate(lake.installation.jets) if index % 10]
    tenth = delete_jets(lake, others)
    base = cost(tenth)
    for title, project in (("jets", lake), ("duration", repeated(tenth, 10))):
        for what, large, small in zip(("time", "memory"), cost(project), base, strict=True):
            yield Figure(f"Ten times the {title}: {what}", large / small, "×", 12)
