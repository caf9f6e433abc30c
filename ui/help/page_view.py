"""One page of the manual, set for reading."""

from collections.abc import Iterator

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QFontDatabase,
    QImage,
    QResizeEvent,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from fountainstudio.bundled import manual_folder
from fountainstudio.errors import FountainError

from ..widgets.theme import faded, look
from .pages import anchor_of, text_of

_MARGIN = 20


class PageView(QTextBrowser):
    """QTextBrowser reads the Markdown and keeps the history. This adds anchors and the look."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Page")
        self.setOpenExternalLinks(True)
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.file = ""
        self.sourceChanged.connect(self._arrived)
        look.changed.connect(self.reload)

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind != QTextDocument.ResourceType.MarkdownResource.value:
            return super().loadResource(kind, name)
        try:
            text = text_of(QUrl(name).fileName())
        except FountainError as error:
            return str(error)
        # Straight after a block of code, Qt spoils a table's first cell.
        return text.replace("```\n\n|", "```\n\n\N{ZERO WIDTH SPACE}\n\n|")

    def open_page(self, file: str) -> None:
        self.setSource(QUrl.fromLocalFile(manual_folder() / file))

    def mark(self, words: str) -> None:
        """Highlight each place that has the words, and go to the first."""
        marks = []
        cursor = self.document().find(words)
        while not cursor.isNull():
            mark = QTextEdit.ExtraSelection()
            mark.cursor = cursor
            mark.format.setBackground(faded(look.colors.warning, 0.4))
            marks.append(mark)
            cursor = self.document().find(words, cursor)
        self.setExtraSelections(marks)
        if marks:
            self.setTextCursor(QTextCursor(marks[0].cursor.block()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_pictures()

    def _arrived(self, url: QUrl) -> None:
        self.file = url.fileName() or self.file
        document = self.document()
        # As one edit, so that the page is laid out once.
        edit = QTextCursor(document)
        edit.beginEditBlock()
        document.setDocumentMargin(_MARGIN)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _style_table(frame)
        for block in self._blocks():
            _style_block(block)
        self._fit_pictures()
        edit.endEditBlock()
        for block in self._blocks():
            if block.blockFormat().headingLevel() and anchor_of(block.text()) == url.fragment():
                top = document.documentLayout().blockBoundingRect(block).top()
                document.size()  # Finishes the layout, and so gives the scroll bar its range.
                self.verticalScrollBar().setValue(round(top) - _MARGIN // 2)
                break

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def _fit_pictures(self) -> None:
        # Room for the scroll bar is always left, or its coming and going would resize for ever.
        room = max(self.width() - 3 * _MARGIN, 1)
        for block in self._blocks():
            if "\N{OBJECT REPLACEMENT CHARACTER}" in block.text():
                for cursor, form in _runs(block):
                    if form.isImageFormat():
                        self._fit_picture(cursor, form, room)

    def _fit_picture(self, cursor: QTextCursor, form: QTextCharFormat, room: int) -> None:
        """Scaled here, because Qt's own scaling makes the text in a screenshot unreadable."""
        picture = form.toImageFormat()
        image = QImage(str(manual_folder() / picture.name()))
        if image.isNull():
            return
        width = min(room, image.width())
        pixels = min(round(width * self.devicePixelRatioF()), image.width())
        scaled = image.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
        kind = QTextDocument.ResourceType.ImageResource.value
        self.document().addResource(kind, QUrl(picture.name()), scaled)
        picture.setWidth(width)
        cursor.setCharFormat(picture)


def _runs(block: QTextBlock) -> list[tuple[QTextCursor, QTextCharFormat]]:
    """Each stretch of one format, selected."""
    runs = []
    entry = block.begin()
    while not entry.atEnd():
        fragment, cursor = entry.fragment(), QTextCursor(block)
        cursor.setPosition(fragment.position())
        cursor.setPosition(fragment.position() + fragment.length(), QTextCursor.MoveMode.KeepAnchor)
        runs.append((cursor, fragment.charFormat()))
        entry += 1
    return runs


def _style_table(table: QTextTable) -> None:
    form = table.format()
    form.setBorder(1)
    form.setBorderCollapse(True)
    form.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    form.setBorderBrush(QColor(look.colors.border))
    form.setCellPadding(5)
    form.setTopMargin(8)
    form.setBottomMargin(8)
    table.setFormat(form)


def _style_block(block: QTextBlock) -> None:
    form = block.blockFormat()
    is_code = form.hasProperty(QTextFormat.Property.BlockCodeLanguage)
    if form.headingLevel():
        form.setTopMargin(22)
        form.setBottomMargin(6)
    elif is_code:
        form.setBackground(faded(look.colors.border, 0.45))
        form.setNonBreakableLines(False)
    QTextCursor(block).setBlockFormat(form)
    fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).families()
    for cursor, old in _runs(block):
        if is_code or old.fontFixedPitch():
            old.setFontFamilies(fixed)
            cursor.setCharFormat(old)
