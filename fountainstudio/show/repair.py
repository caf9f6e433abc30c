"""Making a show feasible, with the smallest change to the frames that are wrong and no others."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Generic

import numpy as np

from ..progress import Progress
from . import edits, remedies
from .analysis import Analysis, analyse, run_jets
from .mend import Mend
from .problems import Problem
from .production import AnyProduction, Production
from .selection import Selection
from .timeline import Show, Track

_MOST_ROUNDS = 30
Scope = Callable[[Problem], bool]


@dataclass(frozen=True)
class Repair(Generic[AnyProduction]):
    project: AnyProduction
    before: Analysis
    after: Analysis
    asked_for: int
    """How many errors were to be mended."""
    left: tuple[Problem, ...]
    """Those that could not be."""

    @property
    def jets(self) -> list[str]:
        """Those whose heights have changed."""
        before, after = self.before.jets, self.after.jets
        return [
            name
            for name, run in after.items()
            if run is not before[name] and not np.array_equal(run.asked, before[name].asked)
        ]


def repair(
    project: AnyProduction,
    previous: Analysis | None = None,
    wanted: Scope = lambda _: True,
    progress: Progress | None = None,
) -> Repair[AnyProduction]:
    """`wanted` chooses among the errors. A shared pump's jets are mended together."""
    progress = progress or Progress()
    before = analyse(project, previous)
    chosen = [problem for problem in before.problems if problem.is_error and wanted(problem)]
    show = project.show
    by_pump: dict[tuple[str, ...], list[Problem]] = {}
    for problem in chosen:
        by_pump.setdefault(before.jets[problem.jet].pump.jets, []).append(problem)
    left: list[Problem] = []
    whole = len(chosen) == before.errors
    for done, (jets, problems) in enumerate(by_pump.items()):
        progress.report(done / len(by_pump))
        state = _Attempt(before, jets, None if whole else problems)
        state.improve(progress)
        left += state.errors
        show = _with_own(show, state.analysis.show, jets)
    if show is project.show:
        return Repair(project, before, before, len(chosen), tuple(left))
    project = replace(project, show=show)
    return Repair(project, before, analyse(project, before), len(chosen), tuple(left))


def scope_of(project: Production, selection: Selection) -> Scope:
    """The errors under the selected clips, next to the selected keyframes, or in the rows."""
    show, members = project.show, project.installation.members
    spans: dict[str, list[tuple[float, float]]] = {}
    for clip in (show.clips[index] for index in selection.clips):
        for jet in members[clip.group]:
            spans.setdefault(jet, []).append((clip.start_ms, clip.end_ms))
    for jet, time in selection.keys:
        times = show.track(jet).times_ms
        at = bisect_left(times, time)
        start = times[at - 1] if at and show.track(jet).shapes[at - 1] != "hold" else time
        spans.setdefault(jet, []).append((start, min(times[at + 1 :], default=math.inf)))
    if not selection.has_items:
        rows = selection.jets or members.get(selection.group or "", ())
        spans = {jet: [(0, math.inf)] for jet in rows}
    return lambda problem: any(
        problem.start_s * 1000 <= end and start < problem.end_s * 1000
        for start, end in spans.get(problem.jet, ())
    )


def without_mends(project: AnyProduction, jets: Iterable[str]) -> AnyProduction:
    gone = set(jets)
    kept = {jet: mends for jet, mends in project.show.mends.items() if jet not in gone}
    return edits.change_show(project, mends=kept)


def _with_own(show: Show, source: Show, jets: tuple[str, ...]) -> Show:
    tracks = {jet: source.tracks[jet] for jet in jets if source.track(jet) is not show.track(jet)}
    mends = {j: source.mends[j] for j in jets if source.mends.get(j) is not show.mends.get(j)}
    if not (tracks or mends):
        return show
    mends = {jet: each for jet, each in {**show.mends, **mends}.items() if each}
    return replace(show, tracks={**show.tracks, **tracks}, mends=mends)


class _Attempt:
    """One pump's jets, as well mended as they are so far."""

    def __init__(self, analysis: Analysis, jets: tuple[str, ...], only: list[Problem] | None):
        self.jets = jets
        self.analysis = replace(analysis, jets={jet: analysis.jets[jet] for jet in jets})
        self._within = None if only is None else remedies.wrong_frames(only, analysis.show)

    @property
    def errors(self) -> list[Problem]:
        return self._errors(self.analysis)

    def improve(self, progress: Progress) -> None:
        """It ends on a search that finds nothing better, so repairing again changes nothing."""
        first = self.analysis
        while self.errors and (better := self._search(progress)):
            self.analysis = better
        if self.analysis is not first:
            self._prefer_keyframes(first.show)

    def _search(self, progress: Progress) -> Analysis | None:
        best, least, now = None, self._wrongness(self.analysis), self.analysis
        for _ in range(_MOST_ROUNDS):
            progress.report(progress.share)
            mends = dict(now.show.mends)
            for jet, mend in self._remedies(now):
                mends[jet] = _added(mends.get(jet, ()), mend)
            if mends == now.show.mends:
                break
            now = self._checked(replace(now.show, mends=mends))
            if (wrongness := self._wrongness(now)) < least:
                best, least = now, wrongness
            if not wrongness:
                break
        return best

    def _remedies(self, analysis: Analysis) -> list[tuple[str, Mend]]:
        errors, first = self._errors(analysis), self.jets[0]
        installation = analysis.plant.installation
        if installation.circuit(installation.jet(first).circuit).is_shared:
            return list(remedies.for_shared_pump(analysis, self.jets, errors))
        return [(first, mend) for mend in remedies.for_own_pump(analysis, first, errors)]

    def _prefer_keyframes(self, original: Show) -> None:
        """Where a held keyframe's new height does just what a mend does, it takes its place."""
        analysis = self.analysis
        for jet in self.jets:
            show, asked = analysis.show, analysis.jets[jet].asked
            track, old = show.track(jet), original.mends.get(jet, ())
            new = [mend for mend in show.mends.get(jet, ()) if mend not in old]
            heights, kept = list(track.heights), []
            starts = np.array([show.frame_from(time) for time in track.times_ms] + [show.frames])
            for mend in new:
                frames = show.frames_of(mend.start_ms, mend.end_ms)
                first, end = np.searchsorted(starts, (frames.start, frames.stop))
                if self._only_holds(jet, mend, starts, int(first), int(end)):
                    heights[first:end] = asked[np.minimum(starts[first:end], len(asked) - 1)]
                else:
                    kept.append(mend)
            if len(kept) < len(new):
                mends = tuple(m for m in show.mends[jet] if m in old or m in kept)
                tracks = {jet: Track(track.times_ms, tuple(map(float, heights)), track.shapes)}
                show = replace(
                    show, tracks={**show.tracks, **tracks}, mends={**show.mends, jet: mends}
                )
                now = analysis.plant.renderer.heights(show, self.jets)
                if np.array_equal(now, [analysis.jets[each].asked for each in self.jets]):
                    analysis = replace(analysis, show=show)
        self.analysis = analysis

    def _only_holds(self, jet: str, mend: Mend, starts: np.ndarray, first: int, end: int) -> bool:
        show, members = self.analysis.show, self.analysis.plant.installation.members
        frames, shapes = show.frames_of(mend.start_ms, mend.end_ms), show.track(jet).shapes
        last = len(shapes) - 1
        return (
            first < end < len(starts)
            and (starts[first], starts[end]) == (frames.start, frames.stop)
            and all(shapes[i] == "hold" or i == last for i in range(max(first - 1, 0), end))
            and not any(
                clip.start_ms < mend.end_ms and mend.start_ms < clip.end_ms
                for clip in show.height_clips
                if jet in members[clip.group]
            )
        )

    def _checked(self, show: Show) -> Analysis:
        plant = self.analysis.plant
        runs = run_jets(plant, [plant.installation.jet(jet) for jet in self.jets], show)
        return replace(self.analysis, show=show, jets={run.name: run for run in runs})

    def _errors(self, analysis: Analysis) -> list[Problem]:
        return [
            problem
            for run in analysis.jets.values()
            for problem in run.problems
            if problem.is_error
            and (
                self._within is None
                or self._within[remedies.frames_of(problem, analysis.show)].any()
            )
        ]

    def _wrongness(self, analysis: Analysis) -> int:
        """The frames in which the pump's jets have an error."""
        return int(remedies.wrong_frames(self._errors(analysis), analysis.show).sum())


def _added(mends: tuple[Mend, ...], new: Mend) -> tuple[Mend, ...]:
    """A mend takes the place of one that set the same limit over the same span."""

    def shape(mend: Mend) -> tuple[object, ...]:
        limits = (mend.off_up_to, mend.low, mend.high, mend.share)
        return mend.start_ms, mend.end_ms, *(limit is None for limit in limits)

    return (*(mend for mend in mends if shape(mend) != shape(new)), new)
