"""A small form that opens beside what it edits."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from ..widgets.fields import TextField
from ..widgets.form import Changes, Form


class Popover(QFrame):
    """`apply` returns the record as it is afterwards. Enter closes it, unless a value is wrong."""

    def __init__(
        self,
        parent: QWidget,
        record: object,
        names: Iterable[str],
        apply: Callable[[Changes], object],
    ) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.form: Form = Form.of(
            type(record), lambda changes: self.form.show_record(apply(changes)), names
        )
        self.form.setFixedWidth(230)
        self.form.show_record(record)
        layout = QVBoxLayout(self)
        layout.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        layout.addWidget(self.form)

    def open_at(self, where: QPoint) -> None:
        self.adjustSize()
        self.move(min(where.x(), self.screen().geometry().right() - self.width()), where.y())
        self.show()
        first = next(iter(self.form.fields.values()))
        first.setFocus()
        if isinstance(first, TextField):
            first.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif not self.form.fault:
            self.close()
