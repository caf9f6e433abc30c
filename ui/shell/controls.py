"""The help sheet of pointer gestures and keys."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from ..widgets.text import label

_CONTROLS = (
    ("Space", "Play or pause"),
    ("Drag in the ruler", "Scrub. With Shift, set the loop"),
    ("Double click in a jet's row", "Add a keyframe"),
    ("Double click in the strip of colour", "Add a colour keyframe"),
    ("Double click in a group's row", "Add an effect. Or drag one in from the palette"),
    ("Double click on a jet's name", "Make that row tall"),
    ("Drag a keyframe", "Move it. Shift is finer, Alt turns snapping off, Esc cancels"),
    ("Drag a clip, its ends or its dots", "Move, stretch or fade it"),
    ("Drag on empty space", "Select with a box. Shift or Ctrl adds"),
    ("Click on a name", "Select the row, to paste onto it or give it an effect"),
    ("Arrows", "Nudge the selection, or move the playhead and change rows. Shift is larger"),
    ("Ctrl + ← →", "Select the row's previous or next keyframe or clip"),
    ("B, M", "Tap a beat while it plays, or add a marker"),
    ("Shift + drag in the waveform", "Move the music"),
    ("Ctrl + wheel", "Zoom about the pointer"),
    ("Shift + wheel, middle button", "Scroll"),
    ("Drag or wheel in the preview", "Orbit or zoom. F11 fills the screen"),
    ("Alt + wheel", "Change the rows' height"),
)


def show_controls(parent: QWidget) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Timeline controls")
    rows = QFormLayout(dialog)
    rows.setHorizontalSpacing(24)
    for control, meaning in _CONTROLS:
        rows.addRow(label(control, "muted"), label(meaning))
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    rows.addRow(buttons)
    dialog.exec()
    dialog.deleteLater()
