"""Offers the unsaved work of windows that did not close properly."""

from collections.abc import Callable
from datetime import datetime

from PySide6.QtWidgets import QWidget

from fountainstudio.errors import FountainError
from fountainstudio.files.autosaves import Slot, Work, abandoned
from fountainstudio.files.fingerprints import has_changed

from ..widgets.text import ask

TITLE = "Recover unsaved work"


def offer_abandoned_work(window: QWidget, recover: Callable[[Work, Slot], bool]) -> bool:
    """One after another, until one is recovered. Returns whether there was any."""
    found = False
    for slot in abandoned():
        found = True
        try:
            work, written = slot.read()
            text = _described(work, written)
        except FountainError as error:
            work, text = None, f"Unsaved work was found, but cannot be read.\n\n{error}"
        answers = ("Recover", "Discard") if work else ("Discard",)
        chosen = ask(window, TITLE, text, *answers, cancel="Later")
        if chosen is not None and answers[chosen] == "Discard":
            slot.discard()
        elif chosen is not None and work and recover(work, slot):
            break
        else:
            slot.release()
    return found


def _described(work: Work, written: datetime) -> str:
    title = work.path.stem if work.path else work.project.name
    text = (
        "Fountain Studio did not close properly. Your unsaved work on "
        f"“{title}” was kept, as it was on {written:%Y-%m-%d at %H:%M:%S}."
    )
    if work.path and has_changed(work.path, work.fingerprint):
        text += f"\n\n{work.path} has changed since, and may be newer. Recovering leaves it alone."
    return text
