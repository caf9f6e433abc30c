"""Prints a report as a PDF, with its text and plots as vectors."""

import datetime
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, Qt
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from fountainstudio import __version__
from fountainstudio.chart import Chart
from fountainstudio.files.atomic import replacing
from fountainstudio.progress import Progress
from fountainstudio.report import Picture, Report, Section, Step, Table

from ..widgets.colors import PAPER
from ..widgets.picture_painter import paint_picture
from .sheet import Cell, Sheet, Style

_PLAIN, _BOLD, _MUTED = Style(), Style(bold=True), Style(color=PAPER.muted)
_SMALL = Style(9, color=PAPER.muted)
_GAP = 12


def write_pdf(path: Path, report: Report, progress: Progress) -> None:
    program = f"Fountain Studio {__version__}"
    # Qt does not report a failed write, so the pages are made in memory.
    pages = QBuffer()
    pages.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(pages)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(96)
    writer.setTitle(report.title)
    writer.setCreator(program)
    with QPainter(writer) as painter:
        footer = f"{program} · {datetime.date.today().isoformat()} · {report.title}"
        _report(Sheet(writer, painter, footer, progress), report)
    with replacing(path) as draft:
        draft.write_bytes(pages.data().data())


def _report(sheet: Sheet, report: Report) -> None:
    sheet.paragraph(report.title, Style(24, bold=True), after=0)
    if report.subtitle:
        sheet.paragraph(report.subtitle, Style(13, color=PAPER.muted))
    if report.warnings:
        _heading(sheet, "Warnings")
        for warning in report.warnings:
            sheet.paragraph(warning, Style(color=PAPER.warning), after=2)
    for section in report.sections:
        _section(sheet, section)
    _heading(sheet, "Sources", 100 + 22 * min(len(report.sources), 12))
    for source in report.sources:
        sheet.paragraph(source, Style(10), after=2)
    sheet.need(70)
    sheet.y += 45
    third = sheet.width / 3
    blanks = ("Checked by", "Date", "Signature")
    sheet.rule(PAPER.muted)
    sheet.line(*(Cell(text, index * third, third, _SMALL) for index, text in enumerate(blanks)))


def _heading(sheet: Sheet, text: str, keep_with: float = 60) -> None:
    sheet.y += 10
    sheet.need(30 + keep_with)
    sheet.paragraph(text, Style(14, bold=True, color=PAPER.accent), after=0)
    sheet.rule(PAPER.accent, after=7)


def _section(sheet: Sheet, section: Section) -> None:
    starts_with_picture = section.pictures and not (section.paragraphs or section.facts)
    _heading(sheet, section.heading, 250 if starts_with_picture else 70)
    for paragraph in section.paragraphs:
        sheet.paragraph(paragraph)
    _facts(sheet, section.facts)
    for number, step in enumerate(section.steps, 1):
        _step(sheet, number, step)
    _pictures(sheet, section.pictures)
    for table in section.tables:
        if table.rows:
            _table(sheet, table)


def _facts(sheet: Sheet, facts: Sequence[tuple[str, str]]) -> None:
    """Down two columns."""
    half, rows = sheet.width / 2, -(-len(facts) // 2)
    for row in range(rows):
        cells = []
        for column, (name, value) in enumerate(facts[row::rows]):
            cells.append(Cell(name, column * half, half * 0.55 - 6, _MUTED))
            cells.append(Cell(value, (column + 0.55) * half, half * 0.45 - 6))
        sheet.line(*cells, after=3)
    sheet.y += 8 if facts else 0


def _step(sheet: Sheet, number: int, step: Step) -> None:
    width = sheet.width
    lines = (
        (
            Cell(f"{number}", 0, 22, _MUTED),
            Cell(step.title, 24, width - 220, _BOLD),
            Cell(step.source, width - 190, 190, _SMALL._replace(right=True)),
        ),
        (Cell(step.formula, 24, width - 24),),
        (
            Cell(step.numbers, 24, width - 220, _MUTED),
            Cell(step.result, width - 190, 190, _BOLD._replace(right=True)),
        ),
    )
    sheet.need(sum(sheet.height_of(*cells) + 2 for cells in lines) + 6)
    for cells in lines:
        sheet.line(*cells)
    sheet.y += 2
    sheet.rule(after=5)


def _pictures(sheet: Sheet, pictures: Sequence[Picture]) -> None:
    """Charts against show time get the page's width, and others go two to a row."""
    wide = all(isinstance(each, Chart) and each.x.is_clock for each in pictures)
    across = 1 if wide or len(pictures) == 1 else 2
    width, height = (sheet.width + _GAP) / across - _GAP, 115 if wide else 235
    for first in range(0, len(pictures), across):
        sheet.need(height + 22)
        for column, picture in enumerate(pictures[first : first + across]):
            left = column * (width + _GAP)
            title = sheet.use(_BOLD).elidedText(picture.title, Qt.TextElideMode.ElideRight, width)
            sheet.painter.drawText(QRectF(left, sheet.y, width, 16), title)
            sheet.use(_SMALL)
            paint_picture(sheet.painter, picture, QRectF(left, sheet.y + 14, width, height), PAPER)
        sheet.y += height + 22


def _table(sheet: Sheet, table: Table) -> None:
    widths = _column_widths(sheet, table)
    lefts = [0, *accumulate(widths)]

    def cells(texts: Sequence[str], style: Style) -> list[Cell]:
        return [
            Cell(
                text, lefts[i], widths[i] - _GAP, style._replace(right=i not in table.text_columns)
            )
            for i, text in enumerate(texts)
        ]

    def head() -> None:
        sheet.line(*cells(table.headings, Style(10, color=PAPER.muted)))
        sheet.rule(PAPER.muted)

    sheet.need(90)
    if table.title:
        sheet.paragraph(table.title, _BOLD, after=1)
    head()
    for texts in table.rows:
        row = cells(texts, Style(10))
        if sheet.need(sheet.height_of(*row) + 5):
            head()
        sheet.line(*row)
        sheet.rule()
    sheet.y += 10


def _column_widths(sheet: Sheet, table: Table) -> list[float]:
    """Each column as wide as its text, with the widest narrowed until all fit."""
    metrics = sheet.use(Style(10))
    columns = zip(table.headings, *table.rows, strict=True)
    wanted = [max(map(metrics.horizontalAdvance, column)) + _GAP + 4 for column in columns]
    if sum(wanted) <= sheet.width:
        return [width * sheet.width / sum(wanted) for width in wanted]
    room, cap = sheet.width, 0.0
    for done, width in enumerate(sorted(wanted)):
        cap = room / (len(wanted) - done)
        if width > cap:
            break
        room -= width
    return [min(width, cap) for width in wanted]
