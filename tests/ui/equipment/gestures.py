from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui.driver import LEFT, PLAIN


def click(widget):
    QApplication.processEvents()
    assert widget.isVisible()
    QTest.mouseClick(widget, LEFT)


def pick(field, value):
    field.set_value(value)
    field.activated.emit(field.currentIndex())


def click_cell(table, row, column):
    grid = table.grid
    QApplication.processEvents()
    centre = grid.visualRect(grid.model().index(row, column)).center()
    QTest.mouseClick(grid.viewport(), LEFT, PLAIN, centre)
    grid.setFocus()


def type_cell(table, row, column, text, end=Qt.Key.Key_Return):
    click_cell(table, row, column)
    for character in text:
        QTest.keyClicks(QApplication.focusWidget(), character)
    if end:
        QTest.keyClick(QApplication.focusWidget(), end)
        QApplication.processEvents()


def paste(table, text, row=0, column=0):
    QApplication.clipboard().setText(text)
    click_cell(table, row, column)
    QTest.keyClick(table.grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def click_entry(panel, entry):
    QApplication.processEvents()
    centre = panel.list.visualItemRect(panel.list.rows[entry]).center()
    QTest.mouseClick(panel.list.viewport(), LEFT, PLAIN, centre)
    panel.list.setFocus()
