import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextCursor
from PySide6.QtTest import QTest

import fountainstudio
from tests.ui.driver import LEFT
from ui.help import pages
from ui.help.manual import Manual, show_manual
from ui.shell.contents import TABS
from ui.widgets.panel import column
from ui.widgets.theme import look


@pytest.fixture
def manual(qtbot):
    window = column()
    qtbot.addWidget(window)
    show_manual(window, "first-show.md")
    yield window.findChild(Manual)


def top_line(page):
    return page.cursorForPosition(QPoint(40, 24)).block().text()


def click_link(page, words):
    cursor = page.document().find(words)
    while not cursor.charFormat().isAnchor():
        assert not cursor.isNull(), f"no link reads {words}"
        cursor = page.document().find(words, cursor)
    cursor.movePosition(QTextCursor.MoveOperation.Left, n=2)
    page.setTextCursor(cursor)
    cursor.setPosition(cursor.position() + 3)
    QTest.mouseClick(page.viewport(), LEFT, pos=page.cursorRect(cursor).center())


def test_f1_opens_the_page_of_the_tab_and_about_gives_the_version(studio, dialogs):
    studio.choose("about")
    assert f"Fountain Studio {fountainstudio.__version__}" in dialogs.messages[0]
    studio.press("Ctrl+3")
    studio.press("F1")
    manual = studio.window.findChild(Manual)
    assert manual.isVisible() and top_line(manual.page) == "Heron's fountain"
    studio.choose("controls")
    assert studio.window.findChildren(Manual) == [manual]
    assert "Play or pause" in manual.page.toPlainText()
    studio.qtbot.waitUntil(manual.isActiveWindow)
    studio.press("Esc")
    assert not manual.isVisible()
    assert {tab.page for tab in TABS} <= {page.file for page in pages.pages()}


def test_a_link_goes_to_its_heading_and_back(manual):
    click_link(manual.page, "mend")
    assert top_line(manual.page) == "Make Feasible"
    assert manual.contents.currentItem().text(0) == "Repair, drafts and budgets"
    QTest.mouseClick(manual.back, LEFT)
    assert manual.contents.currentItem().text(0) == "Your first show"
    manual.page.open_page("commands.md")
    click_link(manual.page, "fit pump")
    assert (manual.page.file, top_line(manual.page)) == ("commands.md", "fit pump")


def test_every_page_opens_by_keyboard_and_fits_the_width(manual):
    manual.resize(900, 600)
    manual.contents.setFocus()
    seen = {}
    for _ in range(40):
        seen[manual.page.file] = manual.page.document().firstBlock().text()
        assert manual.page.horizontalScrollBar().maximum() == 0, manual.page.file
        QTest.keyClick(manual.contents, Qt.Key.Key_Down)
    files = [page.file for page in pages.pages()]
    assert seen == {file: pages.text_of(file).splitlines()[0][2:] for file in files}


def test_a_picture_is_shown_in_both_themes(manual):
    for theme in ("light", "dark"):
        look.set_theme(theme)
        block = manual.page.document().find("\N{OBJECT REPLACEMENT CHARACTER}").block()
        assert manual.page.document().documentLayout().blockBoundingRect(block).height() > 200


def test_search_lists_the_pages_and_marks_the_words(manual):
    QTest.keyClicks(manual.search, "todini")
    assert manual.page.file == "models.md"
    assert [mark.cursor.selectedText() for mark in manual.page.extraSelections()] == ["Todini"]
    assert not manual.nothing_found.isVisible()
    QTest.keyClicks(manual.search, "xx")
    assert manual.nothing_found.isVisible() and manual.page.file == "models.md"


def test_a_missing_manual_is_explained(studio, monkeypatch, tmp_path):
    monkeypatch.setattr(pages, "manual_folder", lambda: tmp_path)
    studio.press("F1")
    assert "index.md cannot be read" in studio.window.message.text()
