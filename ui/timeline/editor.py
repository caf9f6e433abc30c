"""What the timeline's menu entries and buttons do."""

from functools import partial

from PySide6.QtCore import QPointF

from fountainstudio.errors import FountainError
from fountainstudio.hydraulics.numeric import as_array
from fountainstudio.project import Project
from fountainstudio.show import clipboard, edits, grouping
from fountainstudio.show.colour import ColourKey, written
from fountainstudio.show.effects import Effect
from fountainstudio.show.installation import ALL_JETS
from fountainstudio.show.new_clip import new_clip
from fountainstudio.show.plant import Plant
from fountainstudio.show.selection import Selection, behind, everything_in
from fountainstudio.show.timeline import Key

from .ruler import RULER_HEIGHT
from .view import TimelineView

_FIRST_COLOUR = "#ffb347"


class TimelineEditor:
    def __init__(self, view: TimelineView) -> None:
        self.view = view
        self.document, self.playback = view.document, view.playback
        self.copied: clipboard.Copied | None = None
        self._before_hover = self.document.project, self.selection, view.rows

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
        return selection.jets or members.get(selection.group or "", tuple(selection.keyed_jets))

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
        self.document.select(everything_in(self.document.project.show, self.selection))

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

    def add_colours(self, time_ms: int | None = None, jet: str | None = None) -> None:
        """On each selected jet, in the colour that it has there, or in amber if it is dark."""
        time, project = self.playhead_ms if time_ms is None else time_ms, self.document.project
        jets = (jet,) if jet else self.target_jets or tuple(project.installation.jet_index)
        levels = self.document.plant.renderer.colours(project.show, jets, as_array([time]))
        keys = {
            name: [ColourKey(time, written(now) if now.any() else _FIRST_COLOUR)]
            for name, now in zip(jets, levels[:, :, 0].T, strict=True)
        }
        self.document.edit("Add colour keyframes", partial(edits.add_colours, keys=keys))

    def set_shape(self, shape: str) -> None:
        change = partial(Key._replace, shape=shape)
        self.document.edit("Change shape", lambda p: edits.change_keys(p, self.selection, change))

    def add_effect(
        self, effect: type[Effect], time_ms: int | None = None, group: str | None = None
    ) -> None:
        """On the given or selected group, on several selected jets, or else on all jets."""
        start = self.playhead_ms if time_ms is None else time_ms
        rows = Selection(group=group) if group else self.selection
        jets = rows.jets if len(rows.jets) > 1 else ()
        add = partial(self._with_clip, effect=effect, start=start, group=rows.group, jets=jets)
        if self.document.edit(f"Add {effect.title.lower()}", add):
            clip = self.document.project.show.clips[-1]
            self.view.reveal(clip.start_ms, self.view.rows.groups[clip.group])

    def hover_effect(self, effect: type[Effect], on_screen: QPointF) -> bool:
        """Show the clip that a drop here would add: on a group, a jet, or the selected jets."""
        document, view = self.document, self.view
        if not document.previewing:
            # Rows grow under the new clip, so the target is judged by where they were.
            self._before_hover = document.project, self.selection, view.rows
        project, selection, rows = self._before_hover
        point = view.viewport().mapFromGlobal(on_screen)
        inside = view.viewport().rect().contains(point.toPoint()) and point.y() >= RULER_HEIGHT
        if not inside:
            document.cancel_preview()
            return False
        row = rows.at(point.y() - view.y_offset) or rows.groups[ALL_JETS]
        jets = selection.jets if row.name in selection.jets else (row.name,)
        group = row.name if row.is_group else None
        start = view.snapped(point.x())
        return document.attempt(
            lambda: document.preview(*self._with_clip(project, effect, start, group, jets))
        )

    def drop_effect(self, effect: type[Effect]) -> None:
        if self.document.previewing:
            self.document.commit(f"Add {effect.title.lower()}", self.document.project)
            self.view.setFocus()

    def _with_clip(
        self,
        project: Project,
        effect: type[Effect],
        start: int,
        group: str | None,
        jets: tuple[str, ...],
    ) -> tuple[Project, Selection]:
        if not group and jets:
            project, group = grouping.group_for(project, jets)
        plant = self.document.plant
        if not plant.describes(project):
            plant = Plant(project.installation, project.equipment)
        clip = new_clip(plant, project.show, effect, group or ALL_JETS, start)
        return edits.add_clips(project, [clip])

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
        left = Selection(jets=selection.jets, group=selection.group)
        self.document.edit(title, lambda project: (edits.delete(project, selection), left))
