"""The File menu: new, open, save, import and export."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox

from fountainstudio.files.autosaves import Slot, Work
from fountainstudio.files.exports import ExportFormat
from fountainstudio.files.heights import import_heights
from fountainstudio.files.mp4 import VideoFormat, missing_music
from fountainstudio.files.project_file import SUFFIX
from fountainstudio.files.sources import EXAMPLE_PREFIX, EXAMPLES, Opened, ShowName, open_show
from fountainstudio.project import Project
from fountainstudio.show.analysis import analyse
from fountainstudio.show.selection import Selection

from ..equipment.shelves import Shelves, listed
from ..formats import FORMATS, VIDEO, Video
from ..preview.view import PreviewView
from ..widgets.text import ask, menu_text, message_box
from . import recovery
from .autosave import Autosave
from .commands import Command, Entry
from .file_dialogs import TABLES, ask_to_open, ask_to_save
from .new_project import TemplateDialog
from .saving import Saving
from .workspace import Studio


class ProjectFiles:
    def __init__(self, window: QMainWindow, studio: Studio) -> None:
        self._window, self._studio = window, studio
        self._document = studio.document
        self._saving, self._autosave = Saving(window, studio), Autosave(studio.document)
        window.statusBar().addPermanentWidget(self._autosave.warning)
        self.recent_menu = QMenu("Open &Recent", window)
        self.recent_menu.aboutToShow.connect(self._list_recent)
        examples = [
            Command(f"example.{name}", title, partial(self.open, EXAMPLE_PREFIX + name))
            for name, title in EXAMPLES.items()
        ]
        exports = [
            Command(
                f"export.{each.title}", f"{each.title} ({each.suffix})…", partial(self.export, each)
            )
            for each in FORMATS
            if each.suffix != SUFFIX and each is not VIDEO
        ]
        exports += [
            Command(f"export.{name}", f"Video, {form.width} × {form.height} (.mp4)…",
                    partial(self.export_video, form),
                    tip="The show and its music, as the preview's camera now sees it.")
            for name, form in (("Video", VideoFormat()), ("Video HD", VideoFormat(1920, 1080)))
        ]  # fmt: skip
        studio.commands.add([
            Command("new", "&New…", self.new, "Ctrl+N", "file-outline"),
            Command("open", "&Open…", self.choose_and_open, "Ctrl+O", "folder-open-outline"),
            Command("save", "&Save", self.save, "Ctrl+S", "content-save-outline"),
            Command("save_as", "Save &As…", partial(self.save, rename=True), "Ctrl+Shift+S"),
            Command("recover", "Recover &Unsaved Work…", self._recover_or_say),
            Command("import", "&Import Table of Heights…", self.import_table, "Ctrl+I"),
            Command("quit", "&Quit", window.close, "Ctrl+Q"),
            *examples,
            *exports,
        ])  # fmt: skip
        self.menu: list[Entry] = [
            *("new", "open", self.recent_menu, ("Open E&xample", [each.id for each in examples])),
            *("recover", "-", "save", "save_as", "-", "import"),
            *(("&Export", [each.id for each in exports]), "-", "quit"),
        ]

    def new(self) -> None:
        dialog = TemplateDialog(self._window)
        if dialog.exec():
            template = dialog.template()
            self._studio.jobs.run(
                "New project", lambda _: Opened(template.project()), self._arrived
            )
        dialog.deleteLater()

    def choose_and_open(self) -> None:
        if path := ask_to_open(self._window, "Open", f"Projects (*{SUFFIX});;{TABLES}"):
            self.open(path)

    def open(self, name: ShowName) -> None:
        """The open project is given up only once the new one has been read whole."""
        self._saving.wait()
        self._studio.jobs.run("Open", lambda _: open_show(name), self._arrived)

    def adopt(self, opened: Opened) -> None:
        self._document.open(opened.project, opened.path, opened.fingerprint)
        if not opened.project.installation.jets:
            self._studio.commands.tab_requested.emit("Installation")
        if opened.path:
            self._studio.settings.remember(opened.path)
        if newer := Shelves(self._document, self._studio.library).updates():
            hint = f"The catalogue's {listed([part.name for part in newer], 2)} differs from this "
            self._document.said.emit(
                hint + "project's copy. Tools › Pumps offers the update.", False
            )
        self._tell(opened.notes)

    def save(self, *, rename: bool = False) -> None:
        self._saving.save(rename=rename)

    def close(self) -> bool:
        """Whether the window may close. If so, its autosave is gone."""
        if not self._saving.may_discard():
            return False
        self._autosave.close()
        return True

    def recover(self) -> bool:
        """Returns whether there was anything to offer."""
        return recovery.offer_abandoned_work(self._window, self._take_over)

    def open_or_import(self, path: Path) -> None:
        """A table plays on the open installation."""
        (self.open if path.suffix.lower() == SUFFIX else self._import)(path)

    def import_table(self) -> None:
        if path := ask_to_open(self._window, "Import a table of heights", TABLES):
            self._import(path)

    def _import(self, path: Path) -> None:
        before = self._document.project

        def imported(result: tuple[Project, tuple[str, ...]]) -> None:
            self._document.commit("Import heights", result[0], Selection())
            self._studio.playback.set_loop(False, None)
            self._document.said.emit(
                f"{path.name} replaced the keyframes and clips. Undo restores them.", False
            )
            self._tell(result[1])

        self._studio.edit_in_background("Import", lambda _: import_heights(before, path), imported)

    def export(self, kind: ExportFormat) -> None:
        document = self._document
        stem = f"{document.title} {kind.title.lower()}"
        if path := ask_to_save(self._window, "Export", stem, kind.suffix, kind.title):
            project, previous = document.project, document.analysis
            self._studio.save_in_background(
                path,
                lambda progress: kind.write(path, project, analyse(project, previous), progress),
            )

    def export_video(self, form: VideoFormat) -> None:
        missing = missing_music(self._document.project.show.score)
        if missing:
            question = f"The music, {missing}, was not found. The video would have no sound."
            if ask(self._window, "Export", question, "Export Without Sound") is None:
                return
        preview = self._window.findChild(PreviewView)
        assert preview is not None
        lens = preview.lens
        video = Video(form, lens.viewpoint, lens.flight, lens.follow, silent=missing is not None)
        self.export(replace(VIDEO, write=video.write))

    def _arrived(self, opened: Opened) -> None:
        was_modified = self._document.modified
        if not self._saving.may_discard():
            return
        just_saved = was_modified and not self._document.modified
        if not (just_saved and opened.path == self._document.path):
            self.adopt(opened)

    def _recover_or_say(self) -> None:
        if not self.recover():
            self._document.said.emit("There is no unsaved work to recover.", False)

    def _take_over(self, work: Work, slot: Slot) -> bool:
        if not self._saving.may_discard():
            return False
        self._studio.playback.pause()
        self._document.open(*work, unsaved=True)
        self._autosave.take_over(slot)
        self._document.said.emit("Your work is recovered. It is not saved yet.", False)
        return True

    def _tell(self, notes: tuple[str, ...]) -> None:
        if notes:
            message_box(
                self._window, "Please note", "\n\n".join(notes), QMessageBox.Icon.Information
            )

    def _list_recent(self) -> None:
        self.recent_menu.clear()
        paths: list[Path] = self._studio.settings.recent
        for path in paths:
            title = menu_text(f"{path.name}  –  {path.parent}")
            self.recent_menu.addAction(title, partial(self.open, path))
        if not paths:
            self.recent_menu.addAction("No projects yet").setEnabled(False)
