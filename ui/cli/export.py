"""Write a show in the format that OUT's suffix names."""

import argparse
import re
from dataclasses import replace
from typing import Any

from fountainstudio.control.signals import catching_signals
from fountainstudio.errors import FountainError
from fountainstudio.files.exports import format_for
from fountainstudio.files.mp4 import VideoFormat, missing_music
from fountainstudio.progress import Cancelled, Progress
from fountainstudio.project import Project
from fountainstudio.show.analysis import analyse

from ..formats import FORMATS, VIDEO, Video
from ..preview.viewpoint import VIEWS, Viewpoint
from . import console, options
from .answer import Answer, counted

_VIDEO_FLAGS = ("view", "size", "fps", "silent", "instant")


class _ToldProgress(Progress):
    """Tells each tenth of the video's frames."""

    def __init__(self) -> None:
        super().__init__()
        self._told = 0

    def report(self, share: float | None = None) -> None:
        super().report(share)
        if (tenths := int((share or 0) * 10)) > self._told:
            self._told = tenths
            console.tell(f"Filming: {tenths * 10} %")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_show(parser)
    options.add_output(
        parser, "the file to write: " + ", ".join({each.suffix: 0 for each in FORMATS})
    )
    variants = parser.add_mutually_exclusive_group()
    for each in FORMATS:
        if each.variant:
            variants.add_argument(
                f"--{each.variant}",
                dest="variant",
                action="store_const",
                const=each.variant,
                help=f"write {each.title.lower()} to the {each.suffix} file",
            )
    usual = VideoFormat()
    video = parser.add_argument_group("for a video")
    video.add_argument(
        "--view", choices=VIEWS, help="default: front for a line of jets, or else perspective"
    )
    video.add_argument(
        "--size", type=_size, metavar="WxH", help=f"pixels (default: {usual.width}x{usual.height})"
    )
    video.add_argument(
        "--fps", type=int, metavar="N", help=f"frames a second (default: {usual.frame_rate})"
    )
    video.add_argument("--silent", action="store_const", const=True, help="leave out the music")
    video.add_argument(
        "--instant", action="store_const", const=True, help="water takes no time to rise or fall"
    )


def run(arguments: argparse.Namespace) -> Answer:
    chosen = format_for(arguments.out, arguments.variant or "", FORMATS)
    given = [flag for flag in _VIDEO_FLAGS if getattr(arguments, flag) is not None]
    if given and chosen is not VIDEO:
        raise FountainError(f"--{given[0]} is for a video, and {arguments.out} is no .mp4 file.")
    options.require_free(arguments.out, arguments.force)
    project = options.load_show(arguments.show, arguments.installation)
    analysis = analyse(project)
    data: dict[str, Any] = {"path": str(arguments.out), "format": chosen.title}
    if chosen is VIDEO:
        score = project.show.score
        video = _video(arguments, project)
        progress = _ToldProgress()
        try:
            # Ended by any signal, it still removes the half-written file.
            with catching_signals(lambda _: progress.cancel()):
                video.write(arguments.out, project, analysis, progress)
        except Cancelled:
            raise KeyboardInterrupt from None
        data["sound"] = bool(score.music) and not video.silent
        if not score.music:
            console.tell("Note: The show has no music, so the video is silent.")
    else:
        chosen.write(arguments.out, project, analysis, Progress())
        if note := chosen.note(analysis):
            console.tell(f"Note: {note}")
    if not analysis.feasible:
        errors = counted(analysis.errors, "error")
        console.tell(f"Note: The pumps cannot play this show as asked. `check` lists its {errors}.")
    data["feasible"] = analysis.feasible
    return Answer(data, f"{chosen.title}: wrote {arguments.out}.")


def _video(arguments: argparse.Namespace, project: Project) -> Video:
    if not arguments.silent and (missing := missing_music(project.show.score)):
        raise FountainError(
            f"{arguments.out} was not written: the show's music, {missing}, was not found. "
            "Put it back, or add --silent for a video without sound."
        )
    form = VideoFormat(*arguments.size or ())
    if arguments.fps is not None:
        form = replace(form, frame_rate=arguments.fps)
    viewpoint = Viewpoint.suiting(project.installation, arguments.view)
    return Video(form, viewpoint, flight=not arguments.instant, silent=bool(arguments.silent))


def _size(text: str) -> tuple[int, int]:
    if match := re.fullmatch(r"(\d{1,6})\s*[xX×]\s*(\d{1,6})", text.strip()):
        return int(match[1]), int(match[2])
    raise argparse.ArgumentTypeError(f"“{text}” is no size. Write it as in 1920x1080")
