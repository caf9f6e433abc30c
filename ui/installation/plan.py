"""The plan view: it draws the document, and turns the pointer and keys into edits."""

from functools import partial

from PySide6.QtCore import QEvent, QLineF, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from fountainstudio.show.installation import Jet
from fountainstudio.show.jet_edits import landing_distance, move_jets
from fountainstudio.show.placement import Point
from fountainstudio.show.selection import Selection
from fountainstudio.units import ANGLE, LENGTH

from ..shell.document import Document
from ..widgets.text import tooltip
from ..widgets.theme import faded, look
from .drawing import ARROW, Plan, draw_plan, heading
from .gestures import Aim, BoxSelect, Gesture, Move, Pan
from .viewport import Viewport

_REACH = 9.0
_MOST_HANDLES = 48
_Modifier = Qt.KeyboardModifier
_ARROWS: dict[int, Point] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}


class PlanView(QWidget):
    place_requested = Signal(float, float)
    menu_requested = Signal(QPoint)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.view = Viewport()
        self.snapping = True
        self._plan: Plan | None = None
        self._gesture: Gesture | None = None
        self._dragged = False
        self._clicked: Jet | None = None
        self._fitted = True
        """Until the user takes the view in hand, it keeps the whole installation in sight."""
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(240, 160)
        self.setAccessibleName("Plan")
        document.project_changed.connect(self._changed)
        document.analysis_changed.connect(self._changed)
        document.opened.connect(self.fit)
        document.selection_changed.connect(self.update)
        look.changed.connect(self.update)

    @property
    def plan(self) -> Plan:
        if self._plan is None:
            installation, analysis = self.document.project.installation, self.document.analysis
            runs = analysis.jets if analysis else {}
            known = [(jet, runs[jet.name]) for jet in installation.jets if jet.name in runs]
            self._plan = Plan(
                installation,
                {jet.name: landing_distance(jet, run) for jet, run in known if jet.tilt},
                {
                    jet.name: "error" if any(each.is_error for each in run.problems) else "warning"
                    for jet, run in known
                    if run.problems
                },
            )
        return self._plan

    def fit(self) -> None:
        self._fitted = True
        margin = self.plan.installation.pool.catchment
        self.view.fit(self.plan.extent(), margin, QRectF(self.rect()).adjusted(20, 14, -20, -20))
        self.update()

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        self._fitted = False
        self.view.zoom(factor, QRectF(self.rect()).center() if about is None else about)
        self.update()

    def reveal(self, names: tuple[str, ...]) -> None:
        jets = map(self.document.project.installation.jet, names)
        if not all(QRectF(self.rect()).contains(self.view.pixel(jet.x, jet.y)) for jet in jets):
            self.fit()

    def jet_at(self, pixel: QPointF) -> Jet | None:
        x, y = self.view.place(pixel)
        jets = reversed(self.document.project.installation.jets)
        jet = min(jets, key=lambda jet: (jet.x - x) ** 2 + (jet.y - y) ** 2, default=None)
        return jet if jet and _near(self.view.pixel(jet.x, jet.y), pixel) else None

    def handles(self) -> list[tuple[Jet, QPointF]]:
        """Where selected inclined jets are taken hold of, to aim them."""
        jets = map(self.document.project.installation.jet, self.document.selection.jets)
        inclined = [jet for jet in jets if jet.tilt][:_MOST_HANDLES]
        return [(j, self.view.pixel(j.x, j.y) + heading(j) * (ARROW + 6)) for j in inclined]

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            selected = set(self.document.selection.jets)
            draw_plan(painter, QRectF(self.rect()), self.view, self.plan, selected)
            painter.setPen(QPen(QColor(look.colors.text), 1.5))
            painter.setBrush(QColor(look.colors.field))
            for _, handle in self.handles():
                painter.drawEllipse(handle, 4.5, 4.5)
            if self._gesture and self._gesture.box:
                painter.setPen(QColor(look.colors.accent))
                painter.setBrush(faded(look.colors.accent, 0.15))
                painter.drawRect(self._gesture.box)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._fitted:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.25 ** (event.angleDelta().y() / 120), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._gesture:
            return
        at, document = event.position(), self.document
        self._dragged, self._clicked = False, None
        if event.button() != Qt.MouseButton.RightButton:
            self._fitted = False
        if event.button() == Qt.MouseButton.MiddleButton:
            self._gesture = Pan(document, self.view, at)
        elif event.button() == Qt.MouseButton.LeftButton:
            self._gesture = self._begin(at, event.modifiers())

    def _begin(self, at: QPointF, modifiers: _Modifier) -> Gesture | None:
        document, selected = self.document, self.document.selection.jets
        if aimed := self._handle_at(at):
            return Aim(document, self.view, at, aimed)
        adding = bool(modifiers & (_Modifier.ShiftModifier | _Modifier.ControlModifier))
        jet = self.jet_at(at)
        if jet is None and modifiers & _Modifier.AltModifier:
            return Pan(document, self.view, at)
        if jet is None:
            self._select(selected if adding else ())
            return BoxSelect(document, self.view, at)
        if jet.name not in selected:
            self._select((*selected, jet.name) if adding else (jet.name,))
        elif adding:
            self._select(tuple(name for name in selected if name != jet.name))
            return None
        else:
            self._clicked = jet
        return Move(document, self.view, at, jet)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        if self._gesture is None:
            grabs = self._handle_at(at) or self.jet_at(at)
            self.setCursor(Qt.CursorShape.OpenHandCursor if grabs else Qt.CursorShape.ArrowCursor)
            return
        travel = (at - self._gesture.start).manhattanLength()
        if self._dragged or travel >= QApplication.startDragDistance() / 2:
            self._dragged = True
            self._gesture.move(at, self._snaps(event.modifiers()))
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, self._gesture = self._gesture, None
        if gesture and self._dragged:
            gesture.finish()
        elif gesture and self._clicked:
            self._select((self._clicked.name,))
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        if event.button() != Qt.MouseButton.LeftButton or self._handle_at(at) or self.jet_at(at):
            self.mousePressEvent(event)
            return
        x, y = self.view.place(at)
        exact = (round(x, 3), round(y, 3))
        self.place_requested.emit(
            *(self.view.snapped(exact) if self._snaps(event.modifiers()) else exact)
        )

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._cancel()
        jet = self.jet_at(QPointF(event.pos()))
        if jet and jet.name not in self.document.selection.jets:
            self._select((jet.name,))
        self.menu_requested.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            if self._gesture is None:
                self._select(())
            self._cancel()
        elif event.key() in _ARROWS and self._gesture is None:
            steps = 5 if event.modifiers() & _Modifier.ShiftModifier else 1
            dx, dy = (each * steps * self.view.step for each in _ARROWS[event.key()])
            self._nudge(dx, dy)
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._cancel()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            jet = self.jet_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(self._describe(jet) if jet else ""), self)
            return True
        return super().event(event)

    def _describe(self, jet: Jet) -> str:
        lines = [f"{jet.name}: {jet.nozzle}, on {jet.circuit}"]
        if jet.name in self.plan.throws:
            throw = LENGTH.text(self.plan.throws[jet.name])
            lines.append(f"Tilted {ANGLE.brief(jet.tilt)}, it lands up to {throw} away.")
        run = self.document.analysis.jets.get(jet.name) if self.document.analysis else None
        if run and run.problems:
            lines.append(max(run.problems, key=lambda problem: problem.is_error).message)
        return "\n".join(lines)

    def _nudge(self, dx: float, dy: float) -> None:
        self._fitted = False
        if names := self.document.selection.jets:
            nudge = partial(move_jets, names=names, dx=dx, dy=dy)
            self.document.edit("Move Jets", nudge, merge=("nudge jets", names))
        else:
            self.view.origin = self.view.pixel(-3 * dx, -3 * dy)
            self.update()

    def _snaps(self, modifiers: _Modifier) -> bool:
        return self.snapping != bool(modifiers & _Modifier.AltModifier)

    def _handle_at(self, pixel: QPointF) -> Jet | None:
        """A jet that is nearer to the pointer than a handle keeps the click."""
        under = self.jet_at(pixel)
        reach = QLineF(self.view.pixel(under.x, under.y), pixel).length() if under else _REACH
        return next((jet for jet, at in self.handles() if QLineF(at, pixel).length() < reach), None)

    def _select(self, names: tuple[str, ...]) -> None:
        self.document.select(Selection(jets=names))

    def _cancel(self) -> None:
        gesture, self._gesture = self._gesture, None
        if gesture:
            gesture.cancel()
            self.update()

    def _changed(self) -> None:
        self._plan = None
        if self._fitted and self.isVisible():
            self.fit()
        self.update()

    def showEvent(self, event: QEvent) -> None:
        self._changed()


def _near(first: QPointF, second: QPointF) -> bool:
    return QLineF(first, second).length() <= _REACH
