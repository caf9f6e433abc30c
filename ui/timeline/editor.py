"""What the timeline's menu entries and buttons do."""

from dataclasses import replace
from functools import partial

from fountainstudio.errors import FountainError
from fountainstudio.project import Project
from fountainstudio.show import clipboard, edits, grouping
from fountainstudio.show.effects import Effect
from fountainstudio.show.installation import ALL_JETS
from fountainstudio.show.new_clip import new_clip
from fountainstudio.show.plant import Plant
from fountainstudio.show.selection import Selection, behind
from fountainstudio.show.timeline import Key

from .view import TimelineView


class TimelineEditor:
    def __init__(self, view: TimelineView) -> None:
        self.view = view
        self.document, self.playback = view.document, view.playback
        self.copied: clipboard.Copied | None = None

    @property
    def selection(self) -> Selection:
        return self.document.selection

    @property
    def playhead_ms(self) -> int:
        rate = self.document.project.show.frame_rate
        return round(self.playback.position_ms * rate / 1000) * 1000 // rate

    @property
    def target_jets(self) -> tuple[str, ...]:
        """The selected rows' jets, or else those of the selected keyframes."""
        selection, members = self.selection, self.document.project.installation.members
        keyed = tuple({jet for jet, _ in selection.keys})
        return selection.jets or members.get(selection.group or "", keyed)

    def copy(self) -> None:
        self.copied = clipboard.copy(self.document.project, self.selection)
        hint = "Copied. Paste lands at the playhead, on the selected rows if there are any."
        self.document.said.emit(hint, False)

    def cut(self) -> None:
        self.copy()
        self._delete_items("Cut")

    def paste(self, time_ms: int | None = None) -> None:
        if self.copied:
            paste = partial(
                clipboard.paste,
                copied=self.copied,
                time_ms=self.playhead_ms if time_ms is None else time_ms,
                jets=self.target_jets if self.selection.group else self.selection.jets,
                group=self.selection.group,
            )
            self.document.edit("Paste", paste)

    def duplicate(self) -> None:
        self.document.edit("Duplicate", lambda p: clipboard.duplicate(p, self.selection, 1000))

    def delete(self) -> None:
        self._delete_items("Delete")

    def select_all(self) -> None:
        """Everything in the selected rows, or else in the whole show."""
        show, selection = self.document.project.show, self.selection
        everything = not (selection.jets or selection.group)
        jets = show.tracks if everything else selection.jets
        keys = frozenset((jet, time) for jet in jets for time in show.track(jet).times_ms)
        clips = (i for i, c in enumerate(show.clips) if everything or c.group == selection.group)
        self.document.select(Selection(keys, frozenset(clips)))

    def add_keys(self, time_ms: int | None = None) -> None:
        """On each selected jet, at the height that it already has there."""
        time = self.playhead_ms if time_ms is None else time_ms
        project = self.document.project
        jets = self.target_jets or tuple(project.installation.jet_index)
        frame = project.show.frame_at(time)

        def key(jet: str) -> Key:
            run = self.view.run_of(jet)
            known = run is not None and frame < len(run.asked)
            return Key(time, round(float(run.asked[frame]), 4) if run and known else 0.0)

        def add(project: Project) -> tuple[Project, Selection]:
            new = {jet: [key(jet)] for jet in jets if time not in project.show.track(jet).times_ms}
            chosen = Selection(keys=frozenset((jet, time) for jet in jets))
            return edits.add_keys(project, new)[0], chosen

        self.document.edit("Add keyframes", add)

    def set_shape(self, shape: str) -> None:
        change = partial(Key._replace, shape=shape)
        self.document.edit("Change shape", lambda p: edits.change_keys(p, self.selection, change))

    def add_effect(
        self, effect: type[Effect], time_ms: int | None = None, group: str | None = None
    ) -> None:
        """On the given or selected group, on several selected jets, or else on all jets."""
        start = self.playhead_ms if time_ms is None else time_ms
        selection = self.selection

        def add(project: Project) -> tuple[Project, Selection]:
            name = group or selection.group
            if not name and len(selection.jets) > 1:
                project, name = grouping.group_for(project, selection.jets)
            plant = Plant(project.installation, project.equipment)
            clip = new_clip(plant, project.show, effect, name or ALL_JETS, start)
            return edits.add_clips(project, [clip])

        if self.document.edit(f"Add {effect.title.lower()}", add):
            clip = self.document.project.show.clips[-1]
            self.view.reveal(clip.start_ms, self.view.rows.groups[clip.group])

    def restack(self, *, to_top: bool) -> None:
        self.document.edit("Restack", lambda p: edits.restack(p, self.selection, to_top=to_top))

    def group_jets(self) -> None:
        def make(project: Project) -> tuple[Project, Selection]:
            project, name = grouping.group_for(project, self.selection.jets)
            return project, Selection(group=name)

        if self.document.edit("Group jets", make):
            self.view.reveal(None, self.view.rows.groups[self.selection.group or ALL_JETS])

    def delete_group(self) -> None:
        name = self.selection.group or ""
        self.document.edit("Delete group", lambda p: (grouping.delete_group(p, name), Selection()))

    def toggle_speed(self, jets: tuple[str, ...] = ()) -> None:
        """For the given rows, or else for all."""
        rows = set(jets or self.view.rows.jets)
        shown = self.view.speed_rows
        self.view.speed_rows = shown - rows if rows <= shown else shown | rows
        self.view.redraw()
        self.view.options_changed.emit()

    def toggle_snapping(self) -> None:
        self.view.snapping = not self.view.snapping
        self.view.options_changed.emit()

    def loop_selection(self) -> None:
        first, last = edits.span(self.document.project.show, self.selection)
        self._loop(first, last)

    def set_loop_end(self, *, start: bool) -> None:
        first, last = self.playback.loop_range or (0, self.playback.duration_ms)
        now = self.playhead_ms
        if start:
            self._loop(now, last if last > now else self.playback.duration_ms)
        else:
            self._loop(first if first < now else 0, now)

    def next_problem(self) -> None:
        problems = self.document.analysis.problems if self.document.analysis else ()
        if problems:
            later = (p for p in problems if p.start_s * 1000 > self.playback.position_ms + 1)
            problem = next(later, problems[0])
            self.document.select(behind(problem, self.document.project))
            self.playback.go_to(problem.start_s * 1000, problem.jet)
            self.document.said.emit(problem.message, False)

    def _loop(self, first: int, last: int) -> None:
        if last <= first:
            raise FountainError("A loop must end after it starts.")
        self.playback.set_loop(True, (first, last))

    def _delete_items(self, title: str) -> None:
        selection = self.selection
        left = replace(selection, keys=frozenset(), clips=frozenset())
        self.document.edit(title, lambda project: (edits.delete(project, selection), left))
