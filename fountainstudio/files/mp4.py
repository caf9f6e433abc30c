"""Pictures and music as an MP4 that plays everywhere: H.264 in 4:2:0 and AAC, index first."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import FountainError
from ..music.decoding import Audio, decode
from ..progress import Progress
from ..show.score import Score
from .atomic import replacing
from .music import file_of

_SIDES = (64, 4096)
_MOST_FRAME_RATE = 120
_COMMON_RATES = (44_100, 48_000)
_BT709 = 1
"""The code, in the stream, for the colours of HD video."""

Picture = Callable[[float], NDArray[np.uint8]]
"""From milliseconds to rows × columns × blue, green, red and a spare byte."""


@dataclass(frozen=True)
class VideoFormat:
    width: int = 1280
    height: int = 720
    frame_rate: int = 30

    def __post_init__(self) -> None:
        low, high = _SIDES
        if any(side % 2 or not low <= side <= high for side in (self.width, self.height)):
            raise FountainError(
                f"A video cannot be {self.width} × {self.height} pixels: "
                f"each side must be an even number from {low} to {high}."
            )
        if not 1 <= self.frame_rate <= _MOST_FRAME_RATE:
            raise FountainError(
                f"A video cannot have {self.frame_rate} frames a second: "
                f"it must have from 1 to {_MOST_FRAME_RATE}."
            )


def missing_music(score: Score) -> Path | None:
    """The file that the show names, if it is not there."""
    return file_of(score.music) if score.music and not file_of(score.music).is_file() else None


def music_of(score: Score) -> Audio | None:
    return decode(file_of(score.music)) if score.music else None


def write_mp4(
    path: Path,
    picture: Picture,
    duration_ms: int,
    form: VideoFormat,
    progress: Progress,
    music: Audio | None = None,
    offset_ms: int = 0,
) -> None:
    """The music starts at `offset_ms` of the video, and is cut or padded to its length."""
    import av

    with replacing(path) as draft:
        try:
            # "file:" keeps a colon in the name from being read as a protocol.
            with av.open(f"file:{draft}", "w", "mp4", options={"movflags": "+faststart"}) as file:
                _encode(file, picture, duration_ms, form, progress, music, offset_ms)
        except av.FFmpegError as error:
            raise FountainError(
                f"{path} was not written: {error.strerror}. Nothing was changed."
            ) from error
        progress.report(1)


def _encode(
    file: Any,
    picture: Picture,
    duration_ms: int,
    form: VideoFormat,
    progress: Progress,
    music: Audio | None,
    offset_ms: int,
) -> None:
    import av

    rate = form.frame_rate
    video = _video_stream(file, form)
    if music:
        sound_rate = music.rate if music.rate in _COMMON_RATES else _COMMON_RATES[1]
        sound = file.add_stream("aac", sound_rate, layout="stereo", bit_rate=192_000)
    count = max(math.ceil(duration_ms * rate / 1000), 1)
    for number in range(count):
        progress.report(number / count)
        frame = av.VideoFrame.from_ndarray(picture(number * 1000 / rate), format="bgra")
        frame = frame.reformat(format="yuv420p", dst_colorspace="ITU709")
        frame.pts, frame.time_base = number, Fraction(1, rate)
        file.mux(video.encode(frame))
        if music:
            # Both clocks count from the start, so rounding never adds up.
            first, end = (each * music.rate // rate for each in (number, number + 1))
            file.mux(sound.encode(_sound_frame(music, first, end, offset_ms)))
    for stream in file.streams:
        file.mux(stream.encode())


def _video_stream(file: Any, form: VideoFormat) -> Any:
    import av

    if "libx264" not in av.codecs_available:
        raise FountainError(
            "No video was written: this copy of PyAV has no H.264 encoder. "
            "Install its wheel with `pip install --force-reinstall av`."
        )
    # The third mode of quantising spares dark gradients, such as the night sky, from banding.
    options = {"preset": "veryfast", "crf": "19", "x264-params": "aq-mode=3"}
    video = file.add_stream("libx264", form.frame_rate, options=options)
    video.width, video.height, video.pix_fmt = form.width, form.height, "yuv420p"
    codec = video.codec_context
    codec.colorspace = codec.color_primaries = codec.color_trc = _BT709
    codec.gop_size = 2 * form.frame_rate
    return video


def _sound_frame(music: Audio, first: int, end: int, offset_ms: int) -> Any:
    """The video's samples from `first` to before `end`, silent outside the music."""
    import av

    start = first - round(offset_ms * music.rate / 1000)
    heard = music.samples[max(start, 0) : max(start + end - first, 0)]
    samples = np.zeros((end - first, 2), np.int16)
    samples[max(-start, 0) :][: len(heard)] = heard
    frame = av.AudioFrame.from_ndarray(samples.reshape(1, -1), format="s16", layout="stereo")
    frame.sample_rate, frame.pts, frame.time_base = music.rate, first, Fraction(1, music.rate)
    return frame
