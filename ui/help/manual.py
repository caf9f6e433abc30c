"""The manual's window: its contents, a search, and the page."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from ..widgets.panel import column, icon_button, row
from ..widgets.text import label
from .page_view import PageView
from .pages import pages, text_of


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        listed = pages()
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Manual – Fountain Studio")
        self.page = PageView()
        self.search = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.search.setAccessibleName("Search")
        self.contents = QTreeWidget()
        self.contents.setHeaderHidden(True)
        self.contents.setRootIsDecorated(False)
        self.contents.setIndentation(12)
        self.contents.setAccessibleName("Contents")
        self.contents.setItemsExpandable(False)
        self.nothing_found = label("No page has these words.", "muted")
        self.contents.setStyleSheet("QTreeView::item { padding: 2px; }")
        self._parts: dict[str, QTreeWidgetItem] = {}
        self._items: dict[str, QTreeWidgetItem] = {}
        for page in listed:
            self._items[page.file] = QTreeWidgetItem(self._part(page.part), [page.title])
        self.contents.expandAll()
        self._lay_out()
        self.contents.currentItemChanged.connect(self._chosen)
        self.page.sourceChanged.connect(self._page_changed)
        self.search.textChanged.connect(self._filter)
        for keys, run in (
            (QKeySequence.StandardKey.Find, self.search.setFocus),
            (QKeySequence.StandardKey.Back, self.page.backward),
            (QKeySequence.StandardKey.Forward, self.page.forward),
            (QKeySequence.StandardKey.Cancel, self.close),
        ):
            QShortcut(keys, self).activated.connect(run)
        self.resize(QSize(1100, 800).boundedTo(self.screen().availableSize() * 0.9))

    def _part(self, title: str) -> QTreeWidgetItem:
        if title not in self._parts:
            item = self._parts[title] = QTreeWidgetItem(self.contents, [title])
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
            font = item.font(0)
            font.setBold(True)
            item.setFont(0, font)
        return self._parts[title]

    def _lay_out(self) -> None:
        self.back = icon_button("arrow-left", "Back", self.page.backward)
        forward = icon_button("arrow-right", "Forward", self.page.forward)
        for button, available in (
            (self.back, self.page.backwardAvailable),
            (forward, self.page.forwardAvailable),
        ):
            button.setEnabled(False)
            available.connect(button.setEnabled)
        top = row(self.back, forward, self.search)
        side = column(top, self.nothing_found, self.contents, stretch=False)
        side.setFixedWidth(self.fontMetrics().averageCharWidth() * 40)
        self.nothing_found.hide()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(side)
        layout.addWidget(self.page)

    def _chosen(self, item: QTreeWidgetItem | None) -> None:
        for file, each in self._items.items():
            if each is item and file != self.page.file:
                self.page.open_page(file)

    def _page_changed(self) -> None:
        if self.page.file in self._items:
            self.contents.setCurrentItem(self._items[self.page.file])
        self.page.mark(self.search.text().strip())

    def _filter(self, text: str) -> None:
        words = text.strip().casefold()
        found = [f for f in self._items if words in " ".join(text_of(f).casefold().split())]
        if found and self.page.file not in found:
            self.page.open_page(found[0])
        # Hiding the current entry would make Qt choose its neighbour, and open that page.
        self.contents.blockSignals(True)
        for file, item in self._items.items():
            item.setHidden(file not in found)
        for part in self._parts.values():
            part.setHidden(not any(self._items[file].parent() is part for file in found))
        self.contents.blockSignals(False)
        self.nothing_found.setVisible(not found)
        self._page_changed()


def show_manual(window: QWidget, file: str) -> None:
    manual = window.findChild(Manual) or Manual(window)
    manual.search.clear()
    manual.show()
    manual.page.open_page(file)
    manual.page.setFocus()
    manual.raise_()
    manual.activateWindow()
