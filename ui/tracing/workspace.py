"""The Video tab: from footage of a fountain to a show. Its widgets are built when first shown."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QStackedLayout

from ..shell.commands import Command, Entry
from ..shell.workspace import Editing, Studio, Workspace
from ..widgets.theme import look
from .actions import Actions
from .pages import MeasuringPage, WelcomePage
from .screening import Screening

MENU: list[Entry] = [
    *("video.open", "video.locate", "video.sample", "video.close", "-"),
    *("video.ground", "video.nozzles", "-", "video.previous", "video.next"),
    ("&Zoom", ["video.zoom_in", "video.zoom_out", "video.fit"]),
    *("-", "video.trace", "video.next_doubt", "video.previous_doubt", "video.accept"),
    *("video.off", "video.clear", "-", "video.show"),
]


class TracingWorkspace(Workspace):
    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.clock = self.screening = screening = Screening(studio, self)
        self._actions = actions = Actions(screening, self)
        self.welcome: WelcomePage | None = None
        self.page: MeasuringPage | None = None
        self._pages = QStackedLayout(self)
        self.editing["delete"] = Editing(partial(actions.set_top, None), actions.has_click)
        commands = [*actions.commands(), *self._zoom_commands()]
        anywhere = ("video.open", "video.sample")
        studio.commands.add(each for each in commands if each.id in anywhere)
        studio.commands.add((each for each in commands if each.id not in anywhere), only_in=self)
        document = studio.document
        for signal in (document.project_changed, document.analysis_changed, look.changed):
            signal.connect(self._sync)
        document.opened.connect(self._start_over)
        screening.changed.connect(self._show_page)

    def open_video(self, path: Path) -> None:
        """Come to the front with this video. If it is the missing one, its marks stay."""
        self._actions.open_video(Path(path))

    def stop_work(self) -> None:
        self.screening.release()

    def showEvent(self, event: QShowEvent) -> None:
        self._sync()

    def hideEvent(self, event: QHideEvent) -> None:
        if self.clock.playing:
            self.clock.pause()

    def _zoom_commands(self) -> list[Command]:
        def zoom(factor: float) -> None:
            if self.page:
                self.page.picture.zoom(factor)

        return [
            Command(f"video.{name}", title, partial(zoom, factor), "", icon,
                    lambda: self.screening.tracing.frames > 0,
                    tip="The wheel zooms about the pointer, and a right drag pans.")
            for name, title, factor, icon in (
                ("zoom_in", "Zoom &In", 1.5, "magnify-plus-outline"),
                ("zoom_out", "Zoom &Out", 1 / 1.5, "magnify-minus-outline"),
                ("fit", "&Whole Picture", 0, "fit-to-screen-outline"),
            )
        ]  # fmt: skip

    def _start_over(self) -> None:
        self.screening.release()
        self.screening.go_to_frame(0)
        self._sync()

    def _sync(self) -> None:
        if self.isVisible():
            self.screening.sync()

    def _show_page(self) -> None:
        if not self.isVisible():
            return
        if not self.screening.tracing.frames:
            if self.welcome is None:
                self.welcome = WelcomePage(self.studio.commands)
                self._pages.addWidget(self.welcome)
            self._pages.setCurrentWidget(self.welcome)
        elif self.page is None:
            self.page = MeasuringPage(self.screening, self._actions)
            self._pages.addWidget(self.page)
            self.main_view = self.page.picture
            self.screening.changed.emit()
        elif self._pages.currentWidget() is not self.page:
            self._pages.setCurrentWidget(self.page)
            self.take_focus()
        self.studio.commands.refresh()
