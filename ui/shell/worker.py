"""Work off the GUI thread. A lane runs one request at a time and keeps only the newest waiting."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, Qt, Signal, Slot

T = TypeVar("T")


class _Request(NamedTuple):
    work: Callable[[], Any]
    done: Callable[[Any], None]
    failed: Callable[[Exception], None]


class Lane(QObject):
    """`work` runs on a thread and must touch no widget. `done` and `failed` run on the GUI thread.

    A result that a newer request has overtaken is dropped, unless `keep_overtaken` is set:
    during a drag a verdict that is one step old is better than none.
    """

    _finished = Signal(object, object, object)

    def __init__(self, parent: QObject, *, keep_overtaken: bool = False) -> None:
        super().__init__(parent)
        self._keep_overtaken = keep_overtaken
        self._lock = threading.Lock()
        self._waiting: _Request | None = None
        self._newest: _Request | None = None
        self._thread: threading.Thread | None = None
        self._stopped = False
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._newest is not None

    def submit(
        self, work: Callable[[], T], done: Callable[[T], None], failed: Callable[[Exception], None]
    ) -> None:
        if self._stopped:
            return
        with self._lock:
            self._newest = self._waiting = _Request(work, done, failed)
            if self._thread is None:
                self._thread = threading.Thread(target=self._run, name="worker")
                self._thread.start()

    def drop(self) -> None:
        """Want no result from what has been asked so far."""
        with self._lock:
            self._newest = self._waiting = None

    def stop(self) -> None:
        """Wait for the thread, and take no more. The window does this to every lane it holds."""
        self._stopped = True
        self.drop()
        if thread := self._thread:
            thread.join()

    def _run(self) -> None:
        while True:
            with self._lock:
                request, self._waiting = self._waiting, None
                if request is None:
                    self._thread = None
                    return
            try:
                self._finished.emit(_Parcel(request), _Parcel(request.work()), None)
            except Exception as error:
                self._finished.emit(_Parcel(request), None, error)

    @Slot(object, object, object)
    def _deliver(self, request: "_Parcel", result: "_Parcel", error: Exception | None) -> None:
        if request.content is self._newest:
            self._newest = None
        elif not (self._keep_overtaken and self.busy):
            return
        if error is None:
            request.content.done(result.content)
        else:
            request.content.failed(error)


class _Parcel:
    """Carries a value through a signal untouched: Qt would copy tuples and dictionaries."""

    def __init__(self, content: Any) -> None:
        self.content = content
