"""Runs the long edits on the job lane, and makes each one undo step."""

from functools import partial

from PySide6.QtWidgets import QWidget

from fountainstudio.errors import FieldError, FountainError
from fountainstudio.params import Choice, Number, Param
from fountainstudio.progress import Progress
from fountainstudio.project import Project
from fountainstudio.show.budget import Budgeted, fit_budget
from fountainstudio.show.draft import draft
from fountainstudio.show.draft_styles import STYLES
from fountainstudio.show.installation import ALL_JETS
from fountainstudio.show.on_beat import hit_the_beat
from fountainstudio.show.problems import Problem
from fountainstudio.show.repair import Repair, Scope, repair, scope_of, without_mends
from fountainstudio.show.selection import Selection, everything_in
from fountainstudio.units import KILOWATT_HOURS, PLAIN, SHARE

from ..shell.commands import Command, Entry
from ..shell.workspace import Studio
from ..widgets.form_dialog import FormDialog
from ..widgets.text import counted
from .repair_dialog import RepairDialog, outcome

MENU: list[Entry] = ["draft", "hit_the_beat", "budget", "-", "repair", "repair_selection", "unmend"]

_DRAFT: dict[str, Param] = {
    "style": Choice("Style", "", tuple((name, style.title) for name, style in STYLES.items())),
    "seed": Number("Variation", "Another number gives another draft.", PLAIN, 1, 9999, True),
}
_BUDGET: dict[str, Param] = {
    "daily_kwh": Number("Target a day", "For the pumps.", KILOWATT_HOURS, 0.001, 1e6)
}


class Assistant:
    def __init__(self, studio: Studio, parent: QWidget) -> None:
        self._studio, self._document, self._parent = studio, studio.document, parent
        self._last_draft: dict[str, object] = {"style": "lively", "seed": 1}
        self._add_commands()
        studio.commands.repair_requested.connect(self.repair_one)

    def repair(self, wanted: Scope = lambda _: True) -> None:
        def propose(result: Repair[Project]) -> None:
            if not result.asked_for:
                raise FountainError("There is no error there to mend.")
            dialog = RepairDialog(self._parent, result)
            dialog.accepted.connect(partial(self._commit, "Make feasible", result, outcome(result)))
            dialog.open()

        work = partial(repair, self._document.project, self._document.analysis, wanted)
        self._studio.edit_in_background("Making feasible", work, propose)

    def repair_one(self, problem: Problem) -> None:
        self.repair(lambda other: other == problem)

    def _add_commands(self) -> None:
        document = self._document

        def has_errors() -> bool:
            return bool(document.analysis and document.analysis.errors)

        def has_selected_errors() -> bool:
            return has_errors() and document.selection != Selection()

        def has_show() -> bool:
            return bool(document.project.show.tracks or document.project.show.clips)

        self._studio.commands.add([
            Command("draft", "Dra&ft from Music…", self._ask_for_draft, "Ctrl+Shift+D", "auto-fix",
                    tip="A whole show of clips that follows the song, feasible on these pumps."),
            Command("hit_the_beat", "Hit the &Beat", self._hit_the_beat, "H", "target", has_show,
                    tip="Starts the pumps early, so that the water's top lands on the cue. "
                    "For the selection, or else the whole show."),
            Command("budget", "Energy Bud&get…", self._ask_for_budget, "", "flash-outline",
                    has_show, tip="Scales the heights to a target in kWh a day."),
            Command("repair", "&Make Feasible…", self.repair, "Ctrl+R", "wrench-outline",
                    has_errors, tip="The smallest change that removes the show's errors."),
            Command("repair_selection", "Make Selection Feas&ible…", self._repair_selection,
                    "Ctrl+Shift+R", enabled=has_selected_errors),
            Command("unmend", "Remo&ve Mends", self._remove_mends,
                    enabled=lambda: bool(document.project.show.mends),
                    tip="The limits that a repair left, on the selected jets or else on all."),
        ])  # fmt: skip

    def _commit(
        self, title: str, result: Repair[Project] | Budgeted[Project], message: str
    ) -> None:
        self._document.commit(title, result.project, Selection())
        self._document.said.emit(message, False)

    def _repair_selection(self) -> None:
        self.repair(scope_of(self._document.project, self._document.selection))

    def _remove_mends(self) -> None:
        document = self._document
        selection, members = document.selection, document.project.installation.members
        jets = selection.jets or members[selection.group or ALL_JETS]
        document.edit("Remove mends", partial(without_mends, jets=jets))

    def _hit_the_beat(self) -> None:
        document = self._document
        project, selection = document.project, document.selection
        chosen = selection if selection.has_items else everything_in(project.show, selection)

        def done(result: tuple[Project, Selection]) -> None:
            if result[0] == project:
                raise FountainError("Nothing there rises, or it is already early.")
            document.commit("Hit the beat", result[0], result[1] if selection.has_items else None)
            document.said.emit(
                "The pumps now start early by their ramp and the water's rise.", False
            )

        work = partial(hit_the_beat, project, chosen, document.plant)
        self._studio.edit_in_background("Hitting the beat", lambda _: work(), done)

    def _ask_for_draft(self) -> None:
        show = self._document.project.show
        if not show.score.loudness:
            raise FountainError("A draft needs music. Drop a song on the window first.")
        text = "\n".join(f"{style.title}: {style.summary}" for style in STYLES.values())
        if show.tracks or show.clips or show.colours:
            text += "\n\nThe draft replaces the keyframes and clips. Undo brings them back."
        values = self._last_draft
        FormDialog(
            self._parent, "Draft from music", text, _DRAFT, values, "Draft", self._draft
        ).open()

    def _draft(self, dialog: FormDialog) -> None:
        def done(result: Repair[Project]) -> None:
            clips = counted(len(result.project.show.clips), "clip")
            left = f" {counted(len(result.left), 'error')} could not be avoided." * bool(
                result.left
            )
            self._commit("Draft from music", result, f"Drafted {clips}. Space plays them.{left}")

        self._last_draft = values = dialog.values
        work = partial(draft, self._document.project, STYLES[values["style"]], values["seed"])
        self._studio.edit_in_background("Drafting", work, done)
        dialog.accept()

    def _ask_for_budget(self) -> None:
        if (analysis := self._document.analysis) is None:
            raise FountainError("The show has not been checked yet.")
        now = analysis.totals.daily_kwh
        text = (
            f"The pumps draw {KILOWATT_HOURS.text(now)} a day. All heights are scaled alike to "
            "meet the target, but no jet goes into its dead band or past its limit."
        )
        values = {"daily_kwh": float(f"{max(now * 0.8, 0.001):.2g}")}
        FormDialog(
            self._parent, "Energy budget", text, _BUDGET, values, "Scale", self._fit_budget
        ).open()

    def _fit_budget(self, dialog: FormDialog) -> None:
        project, previous = self._document.project, self._document.analysis
        target = dialog.values["daily_kwh"]
        closed: list[int] = []

        def work(progress: Progress) -> Budgeted[Project] | FieldError:
            try:
                return fit_budget(project, target, previous, progress)
            except FountainError as error:
                return FieldError("daily_kwh", str(error))

        def done(result: Budgeted[Project] | FieldError) -> None:
            if closed:
                return
            if isinstance(result, FieldError):
                dialog.refuse(result)
                return
            energy = KILOWATT_HOURS.text(daily := result.analysis.totals.daily_kwh)
            if daily < target * 0.98 and result.factor > 1:
                reason = f"With every jet at its limit, the pumps draw only {energy} a day."
                dialog.refuse(FieldError("daily_kwh", reason))
                return
            dialog.accept()
            message = f"Heights are scaled to {SHARE.text(result.factor, 0)}: {energy} a day."
            self._commit("Energy budget", result, message)

        dialog.go.setEnabled(False)
        dialog.finished.connect(closed.append)
        self._studio.edit_in_background("Scaling", work, done)
