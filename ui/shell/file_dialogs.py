"""Asking for a file, starting in the folder that was last used."""

import re
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from ..widgets.text import message_box
from .settings import Settings

TABLES = "Tables (*.csv *.tsv *.txt *.dat *.xlsx *.xls *.ods);;All files (*)"


def ask_to_open(parent: QWidget, title: str, filters: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, Settings().text("folder"), filters)
    return _chosen(name)


def ask_to_save(parent: QWidget, title: str, stem: str, suffix: str, kind: str) -> Path | None:
    """The answer ends in `suffix`, and the user has agreed to replace a file of that name."""
    offered = Path(Settings().text("folder")) / (re.sub(r'[\\/:*?"<>|]', "-", stem) + suffix)
    name, _ = QFileDialog.getSaveFileName(parent, title, str(offered), f"{kind} (*{suffix})")
    path = _chosen(name)
    if path is None or path.suffix.lower() == suffix:
        return path
    # The dialog asked about the name as it was typed, not about this one.
    path = path.with_name(path.name + suffix)
    if path.exists():
        button = QMessageBox.StandardButton
        question = f"{path.name} already exists. Replace it?"
        choices = button.Yes | button.No
        if message_box(parent, title, question, QMessageBox.Icon.Question, choices) != button.Yes:
            return None
    return path


def _chosen(name: str) -> Path | None:
    if not name:
        return None
    path = Path(name).absolute()
    Settings().put("folder", str(path.parent))
    return path
