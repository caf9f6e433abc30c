"""What the Video tab's commands do."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from fountainstudio.files.footage import SUFFIXES, Footage, write_footage
from fountainstudio.progress import Progress
from fountainstudio.show.analysis import Analysis
from fountainstudio.show.timeline import Show
from fountainstudio.tracing import edits
from fountainstudio.tracing.keyframes import measured_show, with_show
from fountainstudio.tracing.measurements import OFF, Tracing
from fountainstudio.tracing.sample import SampleCamera
from fountainstudio.tracing.tracer import Picture, Traced, trace
from fountainstudio.units import clock

from ..shell.commands import Command
from ..shell.file_dialogs import ask_to_open, ask_to_save
from ..widgets.text import counted
from .screening import Screening, open_matching

_VIDEOS = f"Videos ({' '.join(f'*{s} *{s.upper()}' for s in SUFFIXES)});;All files (*)"
_SAMPLE_MS, _SAMPLE_STEP_MS = 60_000, 100


class Actions:
    def __init__(self, screening: Screening, parent: QWidget) -> None:
        self._screening, self._parent = screening, parent
        self._document, self._jobs = screening.document, screening.studio.jobs
        self.made: tuple[Tracing, Show] | None = None
        """The marks from which a show was last made, and that show."""

    def commands(self) -> list[Command]:
        s = self._screening

        def has_video() -> bool:
            return s.tracing.frames > 0

        def has_doubts() -> bool:
            return s.doubt_count() > 0

        def can_film() -> bool:
            return bool(self._document.analysis and s.installation.jets)

        return [
            Command("video.open", "&Open Video…", self.choose_video, "", "movie-open-outline"),
            Command("video.locate", "&Locate Video…", self.locate, "", "folder-search-outline",
                    has_video, tip="Find the same video in another place. The marks stay."),
            Command("video.sample", "Make a &Sample Video…", self.make_sample, "",
                    "movie-plus-outline", can_film,
                    tip="Synthetic footage of the open show's first minute, to try tracing on."),
            Command("video.close", "&Close Video", lambda: s.commit("Close video", Tracing()),
                    enabled=lambda: bool(s.tracing.video),
                    tip="Takes the video and its marks out of the project. The show stays."),
            Command("video.ground", "Mark the &Ground", partial(self._mark, "ground"), "",
                    "vector-line", has_video, lambda: has_video() and s.step == "ground"),
            Command("video.nozzles", "Mark Two &Nozzles", partial(self._mark, "nozzles"), "",
                    "ruler", lambda: s.tracing.ground is not None, lambda: s.step == "nozzles"),
            Command("video.previous", "&Previous Frame", lambda: s.go_to_frame(s.frame - 1), ",",
                    "chevron-left", has_video),
            Command("video.next", "Next &Frame", lambda: s.go_to_frame(s.frame + 1), ".",
                    "chevron-right", has_video),
            Command("video.trace", "&Trace", self.trace, "", "auto-fix",
                    lambda: s.sight is not None and s.has_file,
                    tip="Propose the tops in all frames. Tops that you clicked stay."),
            Command("video.next_doubt", "Next &Doubt", partial(s.go_to_doubt, 1), "F7",
                    "help-circle-outline", has_doubts),
            Command("video.previous_doubt", "Pre&vious Doubt", partial(s.go_to_doubt, -1),
                    "Shift+F7", "", has_doubts),
            Command("video.accept", "&Accept", self.accept, "", "check", self._is_doubtful,
                    tip="Keep this doubtful stretch as it was traced, and go to the next (Enter)."),
            Command("video.off", "&Jet Is Off", partial(self.set_top, OFF), "", "water-off-outline",
                    lambda: s.jet is not None,
                    tip="In this frame. A click on or below its foot does the same."),
            Command("video.clear", "Cl&ear All Tops",
                    lambda: s.commit("Clear tops", edits.without_tops(s.tracing)),
                    enabled=lambda: s.tracing.is_measured),
            Command("video.show", "&Make Show", self.make_show, "", "",
                    lambda: s.sight is not None and s.tracing.is_measured,
                    tip="Keyframes from the measured heights take the place of the open show's."),
        ]  # fmt: skip

    def choose_video(self) -> None:
        if path := ask_to_open(self._parent, "Open video", _VIDEOS):
            self.open_video(path)

    def open_video(self, path: Path) -> None:
        def survey(progress: Progress) -> tuple[Tracing, str]:
            with Footage(path, progress) as footage:
                return footage.blank, footage.warning

        self._jobs.run(f"Opening {path.name}", survey, lambda found: self._adopt(*found))

    def _adopt(self, blank: Tracing, warning: str) -> None:
        s = self._screening
        s.studio.commands.tab_requested.emit("Video")
        s.sync()
        old = s.tracing
        if blank.has_frames_of(old) and (old.video == blank.video or not Path(old.video).is_file()):
            self._relink(blank.video)
            return
        s.go_to_frame(0)
        s.commit("Open video", edits.with_outermost_jets(blank, s.installation))
        lost = "The marks on the last video were put aside. Undo brings them back." * bool(
            old.ground
        )
        self._document.said.emit(f"{warning} {lost}".strip(), bool(warning))

    def locate(self) -> None:
        tracing = self._screening.tracing
        if path := ask_to_open(self._parent, f"Locate {Path(tracing.video).name}", _VIDEOS):
            self._jobs.run(
                f"Opening {path.name}",
                lambda progress: open_matching(path, tracing, progress).close(),
                self._unless_replaced(lambda _: self._relink(str(path))),
            )

    def _relink(self, video: str) -> None:
        s = self._screening
        s.commit("Locate video", replace(s.tracing, video=video))
        s.release()
        s.sync()

    def _unless_replaced(self, done: Callable[..., None]) -> Callable[..., None]:
        """A job's result is of no use once another video or project has been opened."""
        s, before = self._screening, self._screening.tracing

        def finish(result: object) -> None:
            s.sync()
            if (s.tracing.video, s.tracing.stamps) == (before.video, before.stamps):
                self._document.attempt(partial(done, result))

        return finish

    def make_sample(self) -> None:
        analysis, stem = self._document.analysis, f"{self._document.title} sample"
        if analysis and (path := ask_to_save(self._parent, "Sample video", stem, ".mp4", "Video")):
            film = partial(_film, analysis, path)
            self._jobs.run(f"Making {path.name}", film, lambda _: self.open_video(path))

    def _mark(self, step: str) -> None:
        self._screening.redo_step("" if self._screening.redoing == step else step)

    def trace(self) -> None:
        s = self._screening
        tracing, sight = s.tracing, s.sight
        assert sight

        def work(progress: Progress) -> Traced:
            with open_matching(Path(tracing.video), tracing, progress) as footage:
                return trace(footage.pictures, tracing.times_s, sight, progress)

        def done(traced: Traced) -> None:
            proposals, moved_s, crowded = traced
            s.commit("Trace", edits.with_proposals(s.tracing, s.installation, proposals))
            leaning = len(sight.feet) - len(proposals)
            rest = f" Click the tops of the {counted(leaning, 'leaning jet')}." * bool(leaning)
            if crowded:
                rest += f" In line with others, and so doubtful: {counted(crowded, 'jet')}."
            if moved_s is not None:
                rest += (
                    f" The camera moves at {clock(moved_s, 1)}, so the tops from there are"
                    " doubtful. Trim or stabilise the video."
                )
            words = f"Traced {counted(len(proposals), 'jet')}.{rest}"
            self._document.said.emit(words, moved_s is not None)

        self._jobs.run("Tracing", work, self._unless_replaced(done))

    def _is_doubtful(self) -> bool:
        marks = self._screening.tracing.marks(self._screening.jet or "")
        return bool(marks.traced and marks.doubtful[self._screening.frame])

    def accept(self) -> None:
        s = self._screening
        if s.jet_in_hand and self._is_doubtful():
            s.commit("Accept tops", edits.accept(s.tracing, s.jet_in_hand, s.frame))
            s.go_to_doubt(1)

    def has_click(self) -> bool:
        s = self._screening
        return s.frame in s.tracing.marks(s.jet or "").frames

    def set_top(self, row: float | None) -> None:
        s = self._screening
        if jet := s.jet_in_hand:
            title = "Remove top" if row is None else "Set top"
            s.commit(title, edits.set_top(s.tracing, jet, s.frame, row))

    def make_show(self) -> None:
        s, project = self._screening, self._document.project
        tracing, sight = s.tracing, s.sight
        assert sight

        def done(show: Show) -> None:
            made = with_show(self._document.project, show)
            self.made = (tracing, made.show)
            self._document.commit("Make show from video", made)
            keys = counted(sum(len(track.times_ms) for track in show.tracks.values()), "keyframe")
            words = f"The show now has {keys} on {counted(len(show.tracks), 'jet')}."
            if absent := len(project.installation.jets) - len(show.tracks):
                words += f" Not measured, and so off: {counted(absent, 'jet')}."
            self._document.said.emit(f"{words} Undo brings the last show back.", False)

        work = partial(measured_show, project, tracing, sight)
        self._jobs.run("Making the show", work, self._unless_replaced(done))


def _film(analysis: Analysis, path: Path, progress: Progress) -> None:
    tallest = max(float(run.delivered.max()) for run in analysis.jets.values())
    camera = SampleCamera(analysis.plant.installation, tallest, roll_deg=1.5)
    end = min(analysis.show.duration_ms, _SAMPLE_MS)

    def frames() -> Iterator[tuple[int, Picture]]:
        for time_ms in range(0, end, _SAMPLE_STEP_MS):
            progress.report(time_ms / end)
            yield time_ms, camera.picture(analysis.delivered_at(time_ms))

    write_footage(path, frames())
