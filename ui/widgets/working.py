"""A calculation's steps: each formula, the numbers put in, the result and the source."""

import html
from collections.abc import Sequence

from PySide6.QtWidgets import QTextBrowser

from fountainstudio.report import Step

from .theme import look


class WorkingView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        self.setOpenLinks(False)
        self.setAccessibleName("Working")
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.document().setDocumentMargin(8)

    def show_working(self, steps: Sequence[Step], sources: Sequence[str]) -> None:
        colors, parts = look.colors, []
        muted = f'style="color: {colors.muted}"'
        for number, step in enumerate(steps, 1):
            title, formula, numbers, result, source = map(html.escape, step)
            parts.append(
                f"<p><b>{number}. {title}</b><br>{formula}<br>"
                f"<span {muted}>{numbers}</span><br>"
                f'<b style="color: {colors.accent}">{result}</b> '
                f"<small {muted}>{source}</small></p>"
            )
        if sources:
            parts.append("<p><b>Sources</b></p>")
        parts += [f"<p {muted}>{html.escape(source)}</p>" for source in sources]
        scrolled = self.verticalScrollBar().value()
        self.setHtml("".join(parts))
        self.verticalScrollBar().setValue(scrolled)
