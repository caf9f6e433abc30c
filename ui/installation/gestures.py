"""What a drag on the plan does. Each gesture gets every step of the pointer, and then its end."""

from PySide6.QtCore import QPointF, QRectF

from fountainstudio.project import Project
from fountainstudio.show.installation import Jet
from fountainstudio.show.jet_edits import move_jets, turn_aims
from fountainstudio.show.placement import bearing
from fountainstudio.show.selection import Selection

from ..shell.document import Document
from .viewport import Viewport

_AIM_STEP = 5


class Gesture:
    box: QRectF | None = None

    def __init__(self, document: Document, view: Viewport, start: QPointF) -> None:
        self.document, self.view, self.start = document, view, start
        self.before, self.jets = document.project, document.selection.jets

    def move(self, pointer: QPointF, snap: bool) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        pass

    def cancel(self) -> None:
        pass


class Pan(Gesture):
    def move(self, pointer: QPointF, snap: bool) -> None:
        self.view.origin = self.view.origin + pointer - self.start
        self.start = pointer


class BoxSelect(Gesture):
    def move(self, pointer: QPointF, snap: bool) -> None:
        self.box = box = QRectF(self.start, pointer).normalized()
        jets = self.document.project.installation.jets
        inside = [jet.name for jet in jets if box.contains(self.view.pixel(jet.x, jet.y))]
        self.document.select(Selection(jets=tuple(dict.fromkeys([*self.jets, *inside]))))

    def cancel(self) -> None:
        self.document.select(Selection(jets=self.jets))


class _JetDrag(Gesture):
    title = ""

    def __init__(self, document: Document, view: Viewport, start: QPointF, lead: Jet) -> None:
        super().__init__(document, view, start)
        self.lead = lead
        self.grabbed = view.place(start)
        self._shown = self.before

    def edited(self, pointer: QPointF, snap: bool) -> Project:
        raise NotImplementedError

    def move(self, pointer: QPointF, snap: bool) -> None:
        def show() -> None:
            self._shown = self.edited(pointer, snap)
            self.document.preview(self._shown)

        if self._undisturbed:
            self.document.attempt(show)

    def finish(self) -> None:
        if self._undisturbed:
            self.document.commit(self.title, self._shown)

    def cancel(self) -> None:
        self.document.cancel_preview()

    @property
    def _undisturbed(self) -> bool:
        """An undo or another edit by key during the drag ends it."""
        return self.document.project is self._shown


class Move(_JetDrag):
    title = "Move Jets"

    def edited(self, pointer: QPointF, snap: bool) -> Project:
        lead, (x, y) = self.lead, self.view.place(pointer)
        target = (lead.x + x - self.grabbed[0], lead.y + y - self.grabbed[1])
        x, y = self.view.snapped(target) if snap else (round(target[0], 3), round(target[1], 3))
        return move_jets(self.before, self.jets, x - lead.x, y - lead.y)


class Aim(_JetDrag):
    title = "Aim Jets"

    def edited(self, pointer: QPointF, snap: bool) -> Project:
        aim = bearing((self.lead.x, self.lead.y), self.view.place(pointer))
        aim = round(aim / _AIM_STEP) * _AIM_STEP if snap else round(aim, 1)
        return turn_aims(self.before, self.jets, aim - self.lead.aim)
