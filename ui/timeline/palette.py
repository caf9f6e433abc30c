"""The effects, to click or to drag onto the timeline."""

import time

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QEnterEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QGridLayout, QScrollArea, QToolButton, QWidget

from fountainstudio.show.effects import EFFECTS, Effect

from ..shell.commands import Commands
from ..widgets.panel import column, scrolling
from ..widgets.theme import faded, look
from . import marks
from .editor import TimelineEditor
from .thumbnails import draw_thumbnail, telling_moment

_COLUMNS = 5
_PICTURE_HEIGHT = 36


class Tile(QToolButton):
    """It plays under the pointer. A drag shows the new clip, and its verdict, before the drop."""

    def __init__(self, kind: type[Effect], action: QAction, editor: TimelineEditor) -> None:
        super().__init__()
        self.setDefaultAction(action)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName(kind.title)
        self.setFont(marks.smaller(self.font()))
        self._kind, self._editor = kind, editor
        self._still, self._entered = telling_moment(kind), 0.0
        self._pressed: QPointF | None = None
        self._dragging = False
        self._timer = QTimer(self, interval=40)
        self._timer.timeout.connect(self._play_on)

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        width = max(metrics.horizontalAdvance("Alternate") + 6, 56)
        return QSize(width, _PICTURE_HEIGHT + metrics.height() + 8)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        colors, box = look.colors, QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5)
        seconds = self._still + (time.monotonic() - self._entered) * self._timer.isActive()
        with QPainter(self) as painter:
            painter.setOpacity(1 if self.isEnabled() else 0.4)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(faded(colors.accent, self.hasFocus()))
            painter.setBrush(faded(colors.border, self.underMouse()))
            painter.drawRoundedRect(box, 5, 5)
            picture = QRectF(3, 3, self.width() - 6, _PICTURE_HEIGHT)
            draw_thumbnail(painter, picture, self._kind, seconds)
            painter.setPen(colors.text)
            box.setTop(picture.bottom())
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, self._kind.title.split()[0])

    def enterEvent(self, event: QEnterEvent) -> None:
        self._entered = time.monotonic()
        self._timer.start()
        super().enterEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position() if event.button() == Qt.MouseButton.LeftButton else None
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            return
        travel = (event.position() - self._pressed).manhattanLength()
        if not self._dragging and travel >= QApplication.startDragDistance():
            self._dragging = True
            self.setDown(False)
            self.grabKeyboard()
        if self._dragging:
            lands = self._editor.hover_effect(self._kind, event.globalPosition())
            cursor = Qt.CursorShape
            self.setCursor(cursor.DragCopyCursor if lands else cursor.ClosedHandCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._dragging:
            self._editor.drop_effect(self._kind)
        self._end_drag()
        super().mouseReleaseEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._dragging and event.key() == Qt.Key.Key_Escape:
            self._editor.document.cancel_preview()
            self._end_drag()
        else:
            super().keyPressEvent(event)

    def _end_drag(self) -> None:
        if self._dragging:
            self.releaseKeyboard()
        self._pressed, self._dragging = None, False
        self.unsetCursor()

    def _play_on(self) -> None:
        if not (self.underMouse() and self.isVisible()):
            self._timer.stop()
        self.update()


def effect_palette(commands: Commands, editor: TimelineEditor) -> QScrollArea:
    grid = QWidget()
    layout = QGridLayout(grid)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(1)
    for place, (name, kind) in enumerate(EFFECTS.items()):
        layout.addWidget(Tile(kind, commands[f"effect.{name}"], editor), *divmod(place, _COLUMNS))
    hint = marks.small_label("Click an effect, or drag it onto a row.")
    palette = scrolling(column(grid, hint, margin=4))
    palette.setAccessibleName("Effects")
    palette.setFixedWidth(grid.sizeHint().width() + 19)
    return palette
