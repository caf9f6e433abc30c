"""A list of problems that words and measures only the rows in sight."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QFont, QKeyEvent, QKeySequence, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from fountainstudio.show.problems import KINDS, Problem
from fountainstudio.units import clock

from ..widgets.theme import icon, look, mix
from .rows import Index, RowsModel

_ICONS = {"error": "close-octagon", "warning": "alert"}
_PAD = 6
_ICON = 16
_INDENT = _ICON + 2 * _PAD
_MOST_KEPT_MESSAGES = 500
_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextWordWrap


class ProblemModel(RowsModel[Problem]):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        # By identity: equal problems can differ in their words.
        self._messages: dict[int, tuple[Problem, str]] = {}

    def message(self, row: int) -> str:
        problem = self.rows[row]
        if id(problem) not in self._messages:
            if len(self._messages) > _MOST_KEPT_MESSAGES:
                self.forget_messages()
            self._messages[id(problem)] = (problem, problem.message)
        return self._messages[id(problem)][1]

    def forget_messages(self) -> None:
        self._messages.clear()

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole and index.isValid():
            kind = KINDS[self.rows[index.row()].kind]
            return f"{kind.title} ({kind.severity}): {self.message(index.row())}"
        return None


class _Delegate(QStyledItemDelegate):
    def __init__(self, view: QWidget, model: ProblemModel) -> None:
        super().__init__(view)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        problem, colors = self._model.rows[index.row()], look.colors
        box, line = option.rect, option.fontMetrics.height()
        color = getattr(colors, problem.severity)
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, mix(colors.panel, colors.accent, 0.2))
        painter.fillRect(QRect(box.left(), box.bottom(), box.width(), 1), colors.border)
        badge = QRect(box.left() + _PAD, box.top() + _PAD, _ICON, _ICON)
        icon(_ICONS[problem.severity], color).paint(painter, badge)
        text = box.adjusted(_INDENT, _PAD, -_PAD, 0)
        painter.setFont(option.font)
        painter.setPen(colors.text)
        painter.drawText(
            text.adjusted(0, line + 2, 0, 0), _WRAPPED, self._model.message(index.row())
        )
        painter.setPen(colors.muted)
        start = clock(problem.start_s)
        painter.drawText(text, Qt.AlignmentFlag.AlignRight, start)
        bold = QFont(option.font)
        bold.setWeight(QFont.Weight.DemiBold)
        painter.setFont(bold)
        painter.setPen(color)
        title = painter.fontMetrics().elidedText(
            f"{KINDS[problem.kind].title} · {problem.jet}",
            Qt.TextElideMode.ElideRight,
            text.width() - option.fontMetrics.horizontalAdvance(start) - _PAD,
        )
        painter.drawText(text, Qt.AlignmentFlag.AlignLeft, title)
        painter.restore()


class ProblemList(QTableView):
    """A table of one column, since a list view would measure every row."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._fitting = False
        self.problems = ProblemModel(self)
        self.setModel(self.problems)
        self.setItemDelegate(_Delegate(self, self.problems))
        self.setAccessibleName("Problems")
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(5 * self.fontMetrics().height())
        self.verticalScrollBar().setSingleStep(20)
        self.verticalScrollBar().valueChanged.connect(self._fit_rows)
        self.clicked.connect(self._choose)

    @property
    def current(self) -> Problem | None:
        row = self.currentIndex().row()
        return self.problems.rows[row] if 0 <= row < len(self.problems.rows) else None

    def show_problems(self, problems: Sequence[Problem]) -> None:
        """In order of time. The highlight stays with its problem, or goes when that does."""
        current = self.current
        self.setAutoScroll(False)
        self.selectionModel().clear()
        self.problems.set_rows(problems)
        if current:
            row = bisect_left(problems, current.start_s, key=lambda each: each.start_s)
            while row < len(problems) and problems[row].start_s == current.start_s:
                if (problems[row].kind, problems[row].jet) == (current.kind, current.jet):
                    self.setCurrentIndex(self.problems.index(row, 0))
                    break
                row += 1
        self.setAutoScroll(True)
        self._fit_rows()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose(self.currentIndex())
        elif event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End):
            row = 0 if event.key() == Qt.Key.Key_Home else len(self.problems.rows) - 1
            self.setCurrentIndex(self.problems.index(row, 0))
        elif event.matches(QKeySequence.StandardKey.Copy) and self.currentIndex().isValid():
            QApplication.clipboard().setText(self.problems.message(self.currentIndex().row()))
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()

    def _choose(self, index: Index) -> None:
        if index.isValid():
            self.chosen.emit(self.problems.rows[index.row()])

    def _fit_rows(self) -> None:
        if self._fitting:
            return
        self._fitting = True
        bar = self.verticalScrollBar()
        at_end = 0 < bar.maximum() == bar.value()
        count = len(self.problems.rows)
        first = max(self.rowAt(0), 0)
        rows = range(count - 1, -1, -1) if at_end else range(first, count)
        room = self.viewport().height() - (0 if at_end else self.rowViewportPosition(first))
        for row in rows:
            self.setRowHeight(row, height := self._height_of(row))
            if (room := room - height) <= 0:
                break
        if at_end:
            self.updateGeometries()
            bar.setValue(bar.maximum())
        self._fitting = False

    def _height_of(self, row: int) -> int:
        metrics = self.fontMetrics()
        room = QRect(0, 0, self.viewport().width() - _INDENT - _PAD, 0)
        words = metrics.boundingRect(room, _WRAPPED, self.problems.message(row))
        return metrics.height() + words.height() + 2 * _PAD + 3
