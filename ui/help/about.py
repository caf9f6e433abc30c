"""The About box."""

import platform

from PySide6.QtCore import Qt, qVersion
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QMessageBox, QWidget

from fountainstudio import __version__
from fountainstudio.bundled import resource
from fountainstudio.files.user_folder import user_folder


def show_about(window: QWidget) -> None:
    box = QMessageBox(window)
    box.setWindowTitle("About Fountain Studio")
    box.setIconPixmap(QIcon(str(resource("icon.svg"))).pixmap(96))
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(
        f"Fountain Studio {__version__}\n\n"
        "Choreograph fountains, and check that the pumps can play them.\n\n"
        "Under the MIT licence, without warranty. It uses Qt under the LGPL.\n\n"
        f"Python {platform.python_version()}, Qt {qVersion()}, {platform.system()}\n"
        f"Your catalogue and settings are in {user_folder()}"
    )
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.exec()
    box.deleteLater()
