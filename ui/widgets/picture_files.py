"""Saving a chart or a drawing as PNG or SVG, in the colours of paper."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QFont, QImage, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from fountainstudio.chart import Chart
from fountainstudio.errors import FountainError
from fountainstudio.files.atomic import replacing
from fountainstudio.report import Picture

from ..shell.file_dialogs import ask_to_save
from .colors import PAPER
from .picture_painter import paint_picture
from .text import message_box

_PAGE = QRect(0, 0, 720, 450)


def picture_menu(parent: QWidget, picture: Picture) -> QMenu:
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    for kind in ("PNG", "SVG"):
        menu.addAction(f"Save as {kind}…", partial(_ask_and_save, parent, picture, kind))
    menu.addAction("Copy Picture", lambda: QApplication.clipboard().setImage(_image(picture)))
    return menu


def save_picture(path: Path, picture: Picture) -> None:
    with replacing(path) as draft:
        if path.suffix.lower() == ".svg":
            device = QSvgGenerator()
            device.setFileName(str(draft))
            device.setViewBox(_PAGE)
            device.setSize(_PAGE.size())
            device.setTitle(_title(picture))
            _paint(device, picture)
            written = draft.read_bytes().rstrip().endswith(b"</svg>")
        else:
            written = _image(picture).save(str(draft))
        if not written:
            raise OSError(0, "the disk may be full")


def _ask_and_save(parent: QWidget, picture: Picture, kind: str) -> None:
    if path := ask_to_save(parent, "Save picture", _title(picture), f".{kind.lower()}", kind):
        try:
            save_picture(path, picture)
        except FountainError as error:
            message_box(parent, "Save picture", str(error))


def _title(picture: Picture) -> str:
    if isinstance(picture, Chart) and not picture.title:
        return f"{picture.y.name} against {picture.x.name.lower()}"
    return picture.title


def _image(picture: Picture) -> QImage:
    image = QImage(_PAGE.size() * 2, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(2)
    _paint(image, picture)
    return image


def _paint(device: QPaintDevice, picture: Picture) -> None:
    with QPainter(device) as painter:
        painter.fillRect(_PAGE, PAPER.panel)
        font = QFont()
        font.setPixelSize(13)
        painter.setFont(font)
        painter.setPen(PAPER.text)
        painter.drawText(
            QRectF(0, 4, _PAGE.width(), 22), Qt.AlignmentFlag.AlignCenter, _title(picture)
        )
        paint_picture(painter, picture, QRectF(_PAGE).adjusted(8, 28, -8, -4), PAPER)
