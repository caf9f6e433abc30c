"""The 512 channels of one universe, as they were last sent."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from fountainstudio.show.address import CHANNELS
from fountainstudio.show.patch import Fixture

from ..widgets.theme import faded, look, mix

_COLUMNS = 20
_FEWEST_ROWS = 8
_GUTTER, _HEAD = 32, 16
_INKS = {"red": "#e5484d", "green": "#30a46c", "blue": "#5b6cf0"}
_CENTRE = Qt.AlignmentFlag.AlignCenter


class Monitor(QWidget):
    """It shows the rows up to the last channel in use."""

    pointed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Channel monitor")
        self.setMinimumSize(440, 200)
        self.setMouseTracking(True)
        self.levels = b""
        """Empty while nothing is sent."""
        self._owners: dict[int, tuple[Fixture, str]] = {}
        self._marked: set[int] = set()
        self._rows = _FEWEST_ROWS
        self._under_pointer = 0

    def show_patch(
        self, patch: Sequence[Fixture], chosen: Sequence[Fixture], universe: int
    ) -> None:
        self._owners = {
            channel: (fixture, meaning)
            for fixture in patch
            if fixture.profile and fixture.address and fixture.address.universe == universe
            for (_, channel), meaning in zip(fixture.slots, fixture.profile.channels, strict=True)
            if 1 <= channel <= CHANNELS
        }
        self._marked = {at for fixture in chosen for own, at in fixture.slots if own == universe}
        self._rows = max(-(-max(self._owners, default=0) // _COLUMNS), _FEWEST_ROWS)
        self.update()

    def show_levels(self, levels: bytes) -> None:
        if levels != self.levels:
            self.levels = levels
            self.update()

    @property
    def reading(self) -> str:
        """Of the channel under the pointer."""
        channel = self._under_pointer
        if not channel:
            return "Point at a channel to see what it drives."
        fixture, meaning = self._owners.get(channel, (None, ""))
        use = f"{fixture.title}, {meaning}" if fixture else "free"
        return f"Channel {channel}: {use}" + (
            f" = {self.levels[channel - 1]}" if self.levels else ""
        )

    def cell(self, channel: int) -> QRectF:
        row, column = divmod(channel - 1, _COLUMNS)
        width = (self.width() - _GUTTER) / _COLUMNS
        height = min((self.height() - _HEAD) / self._rows, 52)
        return QRectF(_GUTTER + column * width, _HEAD + row * height, width, height)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        first = self.cell(1)
        offset: QPointF = event.position() - first.topLeft()
        column, row = int(offset.x() // first.width()), int(offset.y() // first.height())
        channel = row * _COLUMNS + column + 1
        inside = 0 <= column < _COLUMNS and 0 <= row < self._rows and channel <= CHANNELS
        self._under_pointer = channel if inside else 0
        self.pointed.emit()

    def leaveEvent(self, event: QEvent) -> None:
        self._under_pointer = 0
        self.pointed.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        colors = look.colors
        free, used = faded(colors.border, 0.22), mix(colors.panel, colors.border, 0.7)
        roles = {"pump": colors.accent, "valve": colors.series[1], "light": colors.text}
        with QPainter(self) as painter:
            font = self.font()
            font.setPixelSize(int(min(11, max(self.cell(1).height() - 3, 7))))
            painter.setFont(font)
            painter.setPen(colors.muted)
            for column in range(_COLUMNS):
                cell = self.cell(column + 1)
                painter.drawText(QRectF(cell.x(), 0, cell.width(), _HEAD), _CENTRE, f"+{column}")
            for first in range(1, self._rows * _COLUMNS, _COLUMNS):
                cell = self.cell(first)
                painter.drawText(QRectF(0, cell.y(), _GUTTER, cell.height()), _CENTRE, str(first))
            painter.setPen(colors.text)
            for channel in range(1, min(self._rows * _COLUMNS, CHANNELS) + 1):
                cell, owner = self.cell(channel).adjusted(0, 0, -1, -1), self._owners.get(channel)
                painter.fillRect(cell, used if owner else free)
                if owner and self.levels:
                    level, meaning = self.levels[channel - 1], owner[1].split()[0]
                    ink = _INKS.get(meaning, roles[owner[0].role])
                    bar = cell.adjusted(0, cell.height() * (1 - level / 255), 0, 0)
                    painter.fillRect(
                        bar, faded(colors.muted if meaning == "control" else ink, 0.55)
                    )
                    painter.drawText(cell, _CENTRE, str(level))
                if channel in self._marked:
                    painter.fillRect(
                        cell.adjusted(0, cell.height() - 2, 0, 0), QColor(colors.accent)
                    )
