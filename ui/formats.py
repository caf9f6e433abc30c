"""Every export format: the model's, and those that need Qt to draw, which is loaded only then."""

import os
import sys
from dataclasses import dataclass, field
from pathlib import Path

from fountainstudio.errors import FountainError
from fountainstudio.files import exports, mp4
from fountainstudio.progress import Progress
from fountainstudio.project import Project
from fountainstudio.report import Report
from fountainstudio.show.analysis import Analysis
from fountainstudio.show.report import show_report

from .preview.viewpoint import Viewpoint

_painting_application: object = None


def start_painting() -> None:
    """Qt needs an application object for its fonts, but no display."""
    global _painting_application
    try:
        from PySide6.QtGui import QFontDatabase, QGuiApplication
    except ImportError as error:
        raise FountainError(
            f"Drawing needs Qt, which could not be loaded: {error}. "
            "Start the program with no arguments to see what to install."
        ) from None
    if QGuiApplication.instance() is None:
        # Elsewhere the offscreen platform finds no fonts, and the native one is always there.
        offscreen = sys.platform == "linux" or os.environ.get("QT_QPA_PLATFORM") == "offscreen"
        _painting_application = QGuiApplication(["", *(["-platform", "offscreen"] * offscreen)])
        if not QFontDatabase.families():
            raise FountainError("No font is installed. On Debian, install fonts-dejavu-core.")


def write_report(path: Path, report: Report, progress: Progress | None = None) -> None:
    start_painting()
    from .reports.pdf import write_pdf

    write_pdf(path, report, progress or Progress())


def _write_show_report(
    path: Path, project: Project, analysis: Analysis, progress: Progress
) -> None:
    title = path.stem if project.name == Project.name else project.name
    write_report(path, show_report(title, project.notes, project, analysis), progress)


@dataclass(frozen=True)
class Video:
    """How a show is filmed. It is always in calm air, and has no marks."""

    form: mp4.VideoFormat = field(default_factory=mp4.VideoFormat)
    viewpoint: Viewpoint | None = None
    """None for the one that suits the jets."""
    flight: bool = True
    follow: bool = True
    silent: bool = False

    def write(self, path: Path, project: Project, analysis: Analysis, progress: Progress) -> None:
        show = project.show
        if not project.installation.jets:
            raise FountainError(f"{path} was not written: the project has no jets to film.")
        music = None if self.silent else mp4.music_of(show.score)
        start_painting()
        from .preview.filming import filming
        from .preview.painter import Shot

        viewpoint = self.viewpoint or Viewpoint.suiting(project.installation)
        shot = Shot(viewpoint, flight=self.flight, follow=self.follow)
        picture = filming(analysis, shot, self.form.width, self.form.height)
        offset_ms = show.score.offset_ms
        mp4.write_mp4(path, picture, show.duration_ms, self.form, progress, music, offset_ms)


VIDEO = exports.ExportFormat(".mp4", "Video", Video().write)
FORMATS = (*exports.FORMATS, exports.ExportFormat(".pdf", "Report", _write_show_report), VIDEO)
