"""Keeps unsaved work on disk, from a thread, so that a crash costs seconds."""

import time
from functools import partial

from PySide6.QtCore import QObject, QTimer

from fountainstudio.errors import FountainError
from fountainstudio.files.autosaves import Slot, Work

from ..widgets.text import label, tooltip
from .document import Document
from .worker import Lane

_SOONEST_S = 1.0
_APART_S = 10.0


class Autosave(QObject):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.warning = label("Autosave is failing", "error")
        """For the status bar. It shows for as long as that is so."""
        self.warning.hide()
        self._document, self._lane, self._slot = document, Lane(self), Slot()
        self._recovered: list[Slot] = []
        self._kept: Work | None = None
        self._next_at = 0.0
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._keep)
        document.project_changed.connect(self._schedule)
        document.undo_stack.indexChanged.connect(self._schedule)
        document.saved.connect(self._keep)
        document.opened.connect(self._keep)

    def take_over(self, slot: Slot) -> None:
        """The document now holds this slot's work. It goes once that work is safe elsewhere."""
        self._recovered.append(slot)
        self._kept = None
        self._keep()

    def close(self) -> None:
        """The work has been saved, or given up."""
        self._timer.stop()
        self._lane.stop()
        self._write(None, tuple(self._recovered))

    def _schedule(self) -> None:
        # Further edits never put it off.
        if not self._timer.isActive():
            self._timer.start(round(1000 * max(_SOONEST_S, self._next_at - time.monotonic())))

    def _keep(self) -> None:
        document, work, kept = self._document, None, self._kept
        if document.modified:
            work = Work(document.committed, document.path, document.fingerprint)
            if kept and kept.project is work.project and kept[1:] == work[1:]:
                return
            self._next_at = time.monotonic() + _APART_S
        elif kept is None and self.warning.isHidden():
            return
        self._kept = work
        write = partial(self._write, work, tuple(self._recovered))
        self._lane.submit(write, lambda _: self.warning.hide(), self._failed)

    def _write(self, work: Work | None, replaced: tuple[Slot, ...]) -> None:
        if work:
            self._slot.write(work)
        else:
            self._slot.discard()
        for slot in replaced:
            slot.discard()

    def _failed(self, error: Exception) -> None:
        text = f"Autosave failed, so save your work yourself. {error}"
        if self.warning.isHidden():
            self._document.said.emit(text, True)
        self.warning.setToolTip(tooltip(text))
        self.warning.show()
        self._kept = None
        self._schedule()
        if not isinstance(error, FountainError):
            raise error
