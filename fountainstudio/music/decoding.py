"""Reading a sound file into memory, once, so that a seek is exact in every format."""

import stat
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from ..errors import FountainError
from ..progress import Progress

SUFFIXES = (".wav", ".mp3", ".flac", ".ogg", ".m4a")
LONGEST_MUSIC_MINUTES = 60
"""An hour takes 700 MB once decoded."""

_RATES = range(8000, 48_001)
"""Others are resampled to the nearest of these."""
_MOST_SURROUND_CHANNELS = 8
_MOST_LOST_S = 0.25
"""Tags and cut frames spoil a packet or two of many a good MP3."""
# FFmpeg would follow a playlist to other files and hosts. These formats name none.
_ONLY_THIS_FILE = {
    "format_whitelist": "wav,w64,aiff,mp3,aac,flac,ogg,mov",
    "protocol_whitelist": "none",
}


@dataclass(frozen=True, eq=False)
class Audio:
    samples: NDArray[np.int16]
    """Frames × 2."""
    rate: int

    @property
    def length_ms(self) -> int:
        return round(1000 * len(self.samples) / self.rate)


def decode(path: Path, progress: Progress | None = None) -> Audio:
    """Stereo, from any number of channels, and without the encoder's delay."""
    import av

    try:
        _require_content(path)
        with path.open("rb") as file:
            _require_whole_wav(file, path)
            _require_short(file, path)
            with _open(file, path) as container:
                return _read(container, path, progress or Progress())
    except av.FFmpegError:
        raise _unrecognised(path) from None
    except FileNotFoundError:
        raise FountainError(f"{path} does not exist.") from None
    except OSError as error:
        raise FountainError(f"{path} cannot be read: {error.strerror or error}.") from None
    except MemoryError:
        raise FountainError(f"{path} cannot be read: there is not enough memory.") from None


def _unrecognised(path: Path) -> FountainError:
    return FountainError(
        f"{path} cannot be read: it is damaged, or is not a WAV, MP3, FLAC, OGG or M4A file."
    )


def _require_content(path: Path) -> None:
    try:
        status = path.stat()
    except ValueError:
        raise FountainError(f"{str(path)!r} is no file name.") from None
    if not stat.S_ISREG(status.st_mode):
        raise FountainError(f"{path} is not a file.")
    if not status.st_size:
        raise FountainError(f"{path} is empty.")


def _open(file: BinaryIO, path: Path) -> Any:
    import av

    file.seek(0)
    container = av.open(file, "r", container_options=_ONLY_THIS_FILE, metadata_errors="replace")
    if not container.streams.audio:
        container.close()
        raise FountainError(f"{path} holds no sound.")
    if container.streams.audio[0].codec_context is None:
        container.close()
        raise FountainError(f"{path} cannot be read: its sound is protected or of an unknown kind.")
    # FFmpeg opens anything that is named .flac, and only then finds no header in it.
    if not container.streams.audio[0].rate:
        container.close()
        raise _unrecognised(path)
    return container


def _stated_s(container: Any) -> float:
    stream = container.streams.audio[0]
    return float((stream.duration or 0) * stream.time_base)


def _states_exact_length(container: Any) -> bool:
    """An MP3 does if it has the encoder's header, which also gives its delay."""
    if container.format.name == "mp3":
        return bool(container.streams.audio[0].start_time)
    return bool(container.format.name.startswith(("flac", "mov", "ogg")))


def _require_whole_wav(file: BinaryIO, path: Path) -> None:
    """FFmpeg plays what there is. A WAV written to a pipe states a huge size, and is sound."""
    header = file.read(8)
    stated, size = int.from_bytes(header[4:], "little"), path.stat().st_size
    if header.startswith(b"RIFF") and 1.01 * size + 1024 < stated < 0x7F00_0000:
        raise FountainError(f"{path} is damaged: only {size / stated:.0%} of it is there.")


def _require_short(file: BinaryIO, path: Path) -> None:
    with _open(file, path) as container:
        if _stated_s(container) <= 60 * LONGEST_MUSIC_MINUTES:
            return
        # An MP3 with no header has its length guessed from its first frames, so count them all.
        stream, ticks = container.streams.audio[0], 0
        for packet in container.demux(stream):
            ticks += packet.duration or 0
            _check_length(ticks * stream.time_base, path)


def _check_length(seconds: float, path: Path) -> None:
    if seconds > 60 * LONGEST_MUSIC_MINUTES:
        raise FountainError(
            f"{path} is longer than the limit of {LONGEST_MUSIC_MINUTES} minutes. "
            "Cut it into shorter pieces."
        )


def _read(container: Any, path: Path, progress: Progress) -> Audio:
    stated_s = _stated_s(container)
    rate = min(max(container.streams.audio[0].rate, _RATES[0]), _RATES[-1])
    data, seconds = bytearray(), 0.0
    for piece in _stereo(_frames(container, path), rate):
        data += piece
        seconds = len(data) / (4 * rate)
        _check_length(seconds, path)
        progress.report(min(seconds / stated_s, 1) if stated_s else None)
    if not data:
        raise FountainError(f"{path} holds no sound.")
    if _states_exact_length(container) and seconds < stated_s - 1:
        raise FountainError(
            f"{path} is damaged: it holds {seconds:.1f} s of the {stated_s:.1f} s that it states."
        )
    samples = np.frombuffer(data, np.int16).reshape(-1, 2)
    samples.flags.writeable = False
    return Audio(samples, rate)


def _frames(container: Any, path: Path) -> Iterator[Any]:
    """Decoded frames, and the seconds that a spoilt packet took, so that the rest keeps time."""
    import av

    stream, lost_s = container.streams.audio[0], 0.0
    for packet in container.demux(stream):
        try:
            yield from packet.decode()
        except av.FFmpegError:
            gap_s = float((packet.duration or 0) * stream.time_base)
            lost_s += gap_s or 0.02
            if lost_s > _MOST_LOST_S:
                at_s = float((packet.pts or 0) * stream.time_base)
                raise FountainError(f"{path} is damaged near {at_s:.1f} s.") from None
            yield gap_s


def _stereo(frames: Iterator[Any], rate: int) -> Iterator[bytes]:
    import av

    resampler, kind, is_mono = av.AudioResampler(), None, False

    def converted(frame: Any) -> bytes:
        pieces = (each.to_ndarray() for each in resampler.resample(frame))
        return b"".join(np.repeat(piece, 2 if is_mono else 1).tobytes() for piece in pieces)

    for frame in frames:
        if isinstance(frame, float):
            yield bytes(4 * round(frame * rate))
            continue
        if frame.layout.nb_channels > _MOST_SURROUND_CHANNELS:
            frame = _averaged(frame)
        # Files that were joined end to end change their rate or channels on the way.
        if kind != (kind := (frame.format.name, frame.layout.name, frame.rate)):
            yield converted(None)
            is_mono = frame.layout.nb_channels == 1  # FFmpeg would lower it by 3 dB.
            resampler = av.AudioResampler("s16", "mono" if is_mono else "stereo", rate)
        yield converted(frame)
    yield converted(None)


def _averaged(frame: Any) -> Any:
    """Mono, for channels that have no known places."""
    import av

    (packed,) = av.AudioResampler("flt").resample(frame)
    mono = packed.to_ndarray().reshape(1, frame.samples, -1).mean(axis=2)
    averaged = av.AudioFrame.from_ndarray(mono, "flt", "mono")
    averaged.rate = frame.rate
    return averaged
