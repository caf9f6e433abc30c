"""The main window: it joins the document, the tabs, the docks and the commands."""

from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QMainWindow,
    QMenu,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
    QTabBar,
    QToolBar,
    QWidget,
)

from fountainstudio import units
from fountainstudio.project import Project
from fountainstudio.show.selection import Selection

from ..widgets.colors import THEMES
from ..widgets.focus_ring import FocusRing
from ..widgets.text import label, restyle, tooltip
from ..widgets.theme import look, set_icon
from . import contents
from .commands import Command, Commands
from .docking import Docking
from .document import Document
from .dropping import Dropping
from .jobs import Jobs
from .library import Library
from .playback import Clock, Playback
from .project_files import ProjectFiles
from .settings import Settings
from .transport import TimeLabel, Verdict
from .worker import Lane
from .workspace import Studio, Workspace

_EDITING = (
    ("cut", "Cu&t", "Ctrl+X", "content-cut"),
    ("copy", "&Copy", "Ctrl+C", "content-copy"),
    ("paste", "&Paste", "Ctrl+V", "content-paste"),
    ("duplicate", "D&uplicate", "Ctrl+D", "content-duplicate"),
    ("delete", "&Delete", "Del|Backspace", "delete-outline"),
    ("select_all", "Select &All", "Ctrl+A", "select-all"),
)
_MESSAGE_MS = 12_000


class MainWindow(QMainWindow):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self.settings = Settings()
        look.set_theme(self.settings.text("theme", "dark", THEMES))
        look.set_units("us" if self.settings.text("units") == "us" else "metric")
        self.document = document = Document(project, self)
        self.playback = Playback(document)
        self.commands = Commands(self, document)
        self.jobs = Jobs()
        self.studio = Studio(
            document, self.playback, self.commands, self.jobs, self.settings, Library(document)
        )
        self.files = ProjectFiles(self, self.studio)
        self.docking = Docking(self, self.settings, contents.panels(self.studio))
        self.workspaces = {tab.title: tab.make(self.studio) for tab in contents.TABS}
        self._stack, self._focus_ring = QStackedWidget(), FocusRing(self)
        self.tabs = QTabBar(expanding=False, usesScrollButtons=False)
        self.tabs.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        for title, workspace in self.workspaces.items():
            self._stack.addWidget(workspace)
            self.tabs.addTab(title)
        self.setCentralWidget(self._stack)
        self.commands.add(
            [*self._own_commands(), *contents.commands(self, self.studio, self.docking)]
        )
        Dropping(self, contents.openers(self.workspaces), self.files.open_or_import)
        self._build_menus()
        self._build_bars()
        self._listen()
        self._restore_layout()
        self._refresh()

    @property
    def workspace(self) -> Workspace:
        return self.workspaces[contents.TABS[self.tabs.currentIndex()].title]

    def show_tab(self, title: str) -> None:
        self.tabs.setCurrentIndex(list(self.workspaces).index(title))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.close():
            event.ignore()
            return
        for workspace in self.workspaces.values():
            workspace.clock.pause()
            workspace.stop_work()
        self._remember_layout()
        self.settings.put("reopen", str(self.document.path or ""))
        self.settings.flush()
        self.jobs.stop()
        for lane in self.findChildren(Lane):
            lane.stop()
        event.accept()

    def createPopupMenu(self) -> QMenu:
        menu = QMenu("&Panels", self)
        menu.addActions([dock.toggleViewAction() for dock in self.docking.docks.values()])
        return menu

    def _own_commands(self) -> list[Command]:
        history = self.document.undo_stack

        def clock() -> Clock:
            return self.workspace.clock

        editing = [
            Command(name, title, partial(self._edit, name), keys, icon, partial(self._can, name))
            for name, title, keys, icon in _EDITING
        ]
        themes = [
            Command(f"theme.{name}", f"&{name.title()}", partial(self._set_theme, name),
                    checked=partial(lambda name: look.theme == name, name))
            for name in THEMES
        ]  # fmt: skip
        systems = [
            Command(f"units.{name}", title, partial(self._set_units, name),
                    checked=partial(lambda name: units.system() == name, name))
            for name, title in units.SYSTEMS.items()
        ]  # fmt: skip
        tabs = [
            Command(f"tab.{title}", title, partial(self.show_tab, title), f"Ctrl+{number}")
            for number, title in enumerate(self.workspaces, 1)
        ]
        return [
            *editing, *themes, *systems, *tabs,
            Command("undo", "&Undo", history.undo, "Ctrl+Z", "undo", history.canUndo),
            Command("redo", "&Redo", history.redo, "Ctrl+Shift+Z|Ctrl+Y", "redo", history.canRedo),
            Command("play", "&Play or Pause", lambda: clock().toggle(), "Space", "play"),
            Command("stop", "&Stop", lambda: clock().stop(), "Shift+Space", "stop"),
            Command("rewind", "To the Start", lambda: clock().go_to(0), "Home",
                    "skip-previous"),
            Command("loop", "&Loop",
                    lambda: clock().set_loop(not clock().looping, clock().loop_range), "L",
                    "repeat", checked=lambda: clock().looping,
                    tip="Shift and a drag in the ruler set the range."),
            Command("show_settings", "Title and &Duration…", self._inspect_show),
            Command("reset_layout", "&Reset Layout", self._reset_layout),
        ]  # fmt: skip

    def _build_menus(self) -> None:
        tabs = [f"tab.{title}" for title in self.workspaces]
        view = [*tabs, "-", *contents.VIEW_MENU, self.createPopupMenu(), "reset_layout"]
        for title, entries in (
            ("&File", self.files.menu),
            ("&Edit", contents.EDIT_MENU),
            ("&View", view),
            *contents.MENUS_AFTER_VIEW.items(),
        ):
            self.commands.put(self.menuBar().addMenu(title), entries)

    def _build_bars(self) -> None:
        bar = QToolBar("Main", self, movable=False)
        bar.setObjectName("Main")
        bar.setIconSize(QSize(20, 20))
        self.commands.put(bar, ["new", "open", "save", "-", "undo", "redo", "-"])
        bar.addWidget(self.tabs)
        bar.addWidget(_spring())
        self.commands.put(bar, ["rewind", "play", "stop", "loop"])
        self._time = bar.addWidget(TimeLabel(self.document, self.playback))
        bar.addWidget(_spring())
        self.verdict = Verdict(self.document)
        self.verdict.setFixedWidth(self.verdict.fontMetrics().averageCharWidth() * 42)
        self.verdict.clicked.connect(partial(self.docking.bring_up, "Problems"))
        bar.addWidget(self.verdict)
        self.addToolBar(bar)
        self.message = label()
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.statusBar().addWidget(self.message, 1)
        self.statusBar().addPermanentWidget(self.jobs)
        self._message_timer = QTimer(self, interval=_MESSAGE_MS, singleShot=True)
        self._message_timer.timeout.connect(self.message.clear)

    def _listen(self) -> None:
        document = self.document
        for signal in (
            *(document.project_changed, document.selection_changed, document.analysis_changed),
            *(document.saved, document.opened, document.undo_stack.indexChanged),
            *{each.clock: each.clock.state_changed for each in self.workspaces.values()}.values(),
        ):
            signal.connect(self._refresh)
        document.said.connect(self._say)
        document.opened.connect(self.message.clear)
        self.studio.commands.tab_requested.connect(self.show_tab)
        self.studio.commands.dock_requested.connect(self.docking.bring_up)
        self.studio.commands.focus_released.connect(self._focus_tab)
        document.opened.connect(self._focus_tab)
        document.undo_stack.indexChanged.connect(self._drop_refusal)
        self.tabs.currentChanged.connect(self._tab_changed)
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        app.focusChanged.connect(self._focus_changed)

    def _refresh(self) -> None:
        document, history = self.document, self.document.undo_stack
        self.setWindowTitle(f"{document.title.replace('[*]', '[*][*]')}[*] – Fountain Studio")
        self.setWindowModified(document.modified)
        self.commands.refresh()
        self.commands["undo"].setText(f"&Undo {history.undoText()}".strip())
        self.commands["redo"].setText(f"&Redo {history.redoText()}".strip())
        glyph = "pause" if self.workspace.clock.playing else "play"
        if self.commands["play"].property("glyph") != glyph:
            set_icon(self.commands["play"], glyph)

    def _say(self, text: str, failure: bool) -> None:
        self.statusBar().clearMessage()
        self.message.setText(text)
        self.message.setToolTip(tooltip(text))
        restyle(self.message, "role", "error" if failure else "")
        self._message_timer.start()

    def _drop_refusal(self) -> None:
        """An edit outdates an earlier refusal, but not what it has just said itself."""
        is_old = self._message_timer.remainingTime() < _MESSAGE_MS - 1000
        if is_old and self.message.property("role") == "error":
            self.message.clear()

    def _focus_tab(self) -> None:
        self.workspace.take_focus()

    def _focus_changed(self, _old: QWidget | None, new: QWidget | None) -> None:
        self._focus_ring.follow(new)
        # On a button or a check box, the space bar must press it.
        keys = "" if isinstance(new, QAbstractButton) else "Space"
        self.commands["play"].setShortcut(QKeySequence(keys))

    def _edit(self, name: str) -> None:
        self.workspace.editing[name].run()

    def _can(self, name: str) -> bool:
        editing = self.workspace.editing.get(name)
        return editing is not None and editing.enabled()

    def _set_theme(self, name: str) -> None:
        self.settings.put("theme", name)
        look.set_theme(name)

    def _set_units(self, system: units.System) -> None:
        self.settings.put("units", system)
        look.set_units(system)

    def _inspect_show(self) -> None:
        self.show_tab("Show")
        self.document.select(Selection())
        self.docking.bring_up("Inspector")

    def _tab_changed(self) -> None:
        tab = contents.TABS[self.tabs.currentIndex()]
        # Else the widest tab would squeeze the docks of all the others.
        for workspace in self.workspaces.values():
            workspace.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._stack.setCurrentWidget(self.workspace)
        self.docking.switch_to(tab.title, tab.docks)
        self.workspace.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        if not self.tabs.hasFocus():
            self._focus_tab()
        self._time.setVisible(self.workspace.clock is self.playback)
        self._refresh()

    def _splitters(self) -> dict[str, QSplitter]:
        return {
            f"splitters/{title}{number}": splitter
            for title, workspace in self.workspaces.items()
            for number, splitter in enumerate(workspace.findChildren(QSplitter))
        }

    def _restore_layout(self) -> None:
        if not self.restoreGeometry(self.settings.blob("geometry")):
            self.resize(QSize(1500, 900).boundedTo(self.screen().availableSize() - QSize(0, 30)))
        for key, splitter in self._splitters().items():
            splitter.restoreState(self.settings.blob(key))
        self.tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._tab_changed()

    def _remember_layout(self) -> None:
        self.settings.put("geometry", self.saveGeometry())
        self.docking.remember()
        for key, splitter in self._splitters().items():
            self.settings.put(key, splitter.saveState())

    def _reset_layout(self) -> None:
        self.settings.forget("layout")
        self.docking.reset()
        for workspace in self.workspaces.values():
            workspace.reset_layout()


def _spring() -> QWidget:
    spring = QWidget()
    spring.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    return spring
