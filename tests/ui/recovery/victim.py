"""The real program, for a test to kill. It takes orders on stdin and reports on stdout."""

import os
import sys
import threading

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMessageBox

from ui.app import main
from ui.shell import start


def report(text):
    print(" ".join(text.split()), flush=True)


def answer(box):
    report(box.text())
    for button in box.buttons():
        if button.text() == "Recover":
            button.click()
    return QMessageBox.StandardButton.Ok


def hang_halfway(handle):
    os.ftruncate(handle, os.fstat(handle).st_size // 2)
    report("writing")
    threading.Event().wait()


class Orders(QObject):
    given = Signal(str)

    def __init__(self, window):
        super().__init__(window)
        self.given.connect(self.obey)
        threading.Thread(target=self.listen, daemon=True).start()

    def listen(self):
        for line in sys.stdin:
            self.given.emit(line.strip())
        os._exit(1)

    def obey(self, order):
        if order == "hang":
            os.fsync = hang_halfway
        elif order == "fail":
            raise ZeroDivisionError("on purpose")
        else:
            self.parent().commands[order].trigger()


def obedient_window(named, first_window=start.first_window):
    window = first_window(named)
    Orders(window)
    return window


if __name__ == "__main__":
    QMessageBox.exec = answer
    start.first_window = obedient_window
    sys.exit(main(sys.argv[1:]))
