"""The preview in the window."""

from collections.abc import Collection
from functools import partial

from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QColor, QHideEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from fountainstudio.show.selection import Selection
from fountainstudio.show.wind import WIND_SPEED
from fountainstudio.units import SHARE

from ..shell.document import Document
from ..shell.playback import Playback
from ..widgets.colors import THEMES
from ..widgets.theme import icon
from .backdrop import INK
from .full_screen import FullScreen
from .lens import Lens
from .screen import Screen
from .viewpoint import VIEWS

# It is night in the picture whatever the window's theme.
_BUTTON_STYLE = f"""
QToolButton {{ color: {INK}; background: rgba(20, 28, 52, 150); border: none;
    border-radius: 4px; padding: 0 6px; font-size: 11px; }}
QToolButton:hover {{ background: rgba(60, 78, 120, 190); }}
QToolButton:checked {{ color: white; background: rgba(70, 110, 165, 190); }}
"""


class PreviewView(Screen):
    """With the marks for editing. A click on a jet selects it."""

    def __init__(
        self, document: Document, playback: Playback, parent: QWidget | None = None
    ) -> None:
        super().__init__(document, playback, Lens(document, document), parent)
        self.full_screen: FullScreen | None = None
        self.setMouseTracking(True)
        self.setMinimumSize(240, 110)
        self.buttons: dict[str, QToolButton] = {}
        self._add_buttons()
        self.clicked.connect(self._select)
        document.selection_changed.connect(self.update)
        for signal in (self.lens.changed, document.analysis_changed):
            signal.connect(self._show_view)
        self._show_view()

    def sizeHint(self) -> QSize:
        return QSize(1000, 230)

    def selected(self) -> Collection[str]:
        selection = self.document.selection
        members = self.document.project.installation.members.get(selection.group or "", ())
        return {*selection.jets, *members, *(jet for jet, _ in selection.keys)}

    def toggle_full_screen(self) -> None:
        if self.full_screen:
            self.full_screen.close()
            return
        self.full_screen = FullScreen(self)
        self.full_screen.closed.connect(self._come_back)
        # One picture at a time, or both would run at half speed.
        self.playback.moved.disconnect(self.update)
        self.full_screen.showFullScreen()
        self.full_screen.activateWindow()
        self.full_screen.setFocus()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if speed := self.document.weather.speed:
            share = SHARE.text(self.document.project.wind.share_at(speed), 0)
            with QPainter(self) as painter:
                painter.setPen(QColor(THEMES["dark"].warning))
                text = f"Trial wind {WIND_SPEED.text(speed)} · {share} height"
                painter.drawText(self.rect().adjusted(10, 8, 0, 0), text)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons():
            super().mouseMoveEvent(event)
        elif self.frames.jet_at(event.position().x(), event.position().y()):
            self.setCursor(Qt.CursorShape.PointingHandCursor)
        else:
            self.unsetCursor()

    def hideEvent(self, event: QHideEvent) -> None:
        if self.full_screen and not event.spontaneous():
            self.full_screen.close()

    def _add_buttons(self) -> None:
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 6)
        layout.setSpacing(2)
        layout.addStretch()
        for number, view in enumerate(VIEWS, 1):
            button = self.buttons[view] = QToolButton()
            button.setCheckable(True)
            button.setText("3D" if view == "perspective" else view.title())
            button.setToolTip(
                f"{view.title()} view (Alt+{number})\n"
                "Drag to orbit, turn the wheel to zoom, double click to reset."
            )
            button.clicked.connect(partial(self._choose, view))
        whole = self.buttons["full_screen"] = QToolButton()
        whole.setIcon(icon("fullscreen", INK))
        whole.setToolTip("Full screen (F11)")
        whole.clicked.connect(self.toggle_full_screen)
        for name, button in self.buttons.items():
            button.setAccessibleName(name.replace("_", " "))
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.setCursor(Qt.CursorShape.ArrowCursor)
            button.setStyleSheet(_BUTTON_STYLE)
            button.setFixedHeight(22)
            layout.addWidget(button, 0, Qt.AlignmentFlag.AlignTop)

    def _choose(self, view: str, _checked: bool = False) -> None:
        self.lens.choose(view)

    def _show_view(self) -> None:
        current = self.lens.viewpoint.view
        for view in VIEWS:
            self.buttons[view].setChecked(view == current)

    def _select(self, point: QPointF) -> None:
        jet = self.frames.jet_at(point.x(), point.y())
        if jet in self.document.project.installation.jet_index:
            self.document.select(Selection(jets=(jet,)))

    def _come_back(self) -> None:
        self.full_screen = None
        self.playback.moved.connect(self.update)
        self.update()
        self.window().activateWindow()
