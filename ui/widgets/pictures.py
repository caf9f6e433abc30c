"""A grid of titled charts and drawings, each of which can be saved."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QContextMenuEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QStackedWidget, QWidget

from fountainstudio.chart import Chart
from fountainstudio.report import Drawing, Picture

from .panel import fill, icon_button, row
from .picture_files import picture_menu
from .picture_painter import paint_picture
from .plot import Plot
from .text import label
from .theme import look


class DrawingView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.drawing: Drawing | None = None
        self.setMinimumSize(160, 100)
        look.changed.connect(self.update)

    def show_drawing(self, drawing: Drawing | None) -> None:
        self.drawing = drawing
        self.setAccessibleName(drawing.title if drawing else "")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), look.colors.panel)
            if self.drawing:
                paint_picture(painter, self.drawing, QRectF(self.rect()), look.colors)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.drawing:
            picture_menu(self, self.drawing).popup(event.globalPos())


class PictureView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.picture: Picture | None = None
        self.title = label()
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.save_button = icon_button("tray-arrow-down", "Save as PNG or SVG", self._offer_saving)
        self.plot, self.drawing = Plot(), DrawingView()
        self._pages = QStackedWidget()
        self._pages.addWidget(self.plot)
        self._pages.addWidget(self.drawing)
        fill(self, row(self.title, self.save_button), self._pages).setStretch(1, 1)

    def show_picture(self, picture: Picture) -> None:
        self.picture = picture
        self.title.setText(picture.title)
        if isinstance(picture, Chart):
            self.plot.show_chart(picture)
        else:
            self.drawing.show_drawing(picture)
        self._pages.setCurrentWidget(self.plot if isinstance(picture, Chart) else self.drawing)

    def _offer_saving(self) -> None:
        if self.picture:
            corner = self.save_button.mapToGlobal(self.save_button.rect().bottomLeft())
            picture_menu(self, self.picture).popup(corner)


class PictureGrid(QWidget):
    def __init__(self, least_height: int = 0) -> None:
        super().__init__()
        self.views: list[PictureView] = []
        self._least_height = least_height
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)

    def show_pictures(self, pictures: Sequence[Picture]) -> None:
        """Two to a row."""
        while len(self.views) < len(pictures):
            view = PictureView()
            view.setMinimumHeight(self._least_height)
            self._grid.addWidget(view, *divmod(len(self.views), 2))
            self.views.append(view)
        for index, view in enumerate(self.views):
            view.setVisible(index < len(pictures))
            if index < len(pictures):
                view.show_picture(pictures[index])
