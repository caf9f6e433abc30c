"""Reading the frames of a local video file, upright and at their real times."""

import threading
from bisect import bisect_right
from collections import OrderedDict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Self

import numpy as np

from ..errors import FountainError
from ..limits import LONGEST_SHOW_MS
from ..progress import Progress
from ..tracing.measurements import LARGEST_SIDE, Tracing
from ..tracing.packing import MOST_FRAMES, pack
from ..tracing.tracer import Picture
from .atomic import replacing

if TYPE_CHECKING:
    from av import VideoFrame
    from av.container import InputContainer

SUFFIXES = (
    *(".mp4", ".mov", ".m4v", ".mkv", ".webm", ".avi"),
    *(".mts", ".m2ts", ".ts", ".3gp", ".mpg", ".wmv"),
)
# Playlists and other formats that name further files or addresses are left out.
_OPTIONS = {"format_whitelist": "mov,matroska,avi,mpegts,mpeg,asf", "protocol_whitelist": "none"}
_KEPT_PIXELS = 80_000_000
"""Of the frames last decoded, so that stepping back does not start at a key frame each time."""


class Footage:
    """Frames are numbered from 0 in the order in which they are shown."""

    def __init__(self, path: Path, progress: Progress | None = None) -> None:
        self.path = path
        self.warning = ""
        self._lock = threading.Lock()
        self._container: InputContainer | None = None
        self._kept: OrderedDict[int, VideoFrame] = OrderedDict()
        self._decoder: Iterator[VideoFrame] = iter(())
        self._reached: int | None = None
        try:
            # A pipe or a device would never end.
            if not path.is_file():
                raise self._fault("is not a file" if path.exists() else "was not found")
            self._file = path.open("rb")
        except OSError as error:
            raise self._fault(f"cannot be opened: {error.strerror}") from None
        try:
            self.blank = self._survey(progress or Progress())
            """The video's size and times, with nothing marked yet."""
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with self._lock:
            self._decoder = iter(())
            self._kept.clear()
            if self._container:
                self._container.close()
            self._container = None
            self._file.close()

    def picture(self, number: int, longest_side: int = LARGEST_SIDE) -> Picture:
        with self._lock:
            stamp = self._stamps[number]
            if stamp not in self._kept and self._container:
                self._decode_up_to(stamp)
            if stamp not in self._kept:
                raise self._fault(f"is damaged at frame {number + 1}")
            return self._upright(self._kept[stamp], longest_side)

    def pictures(self, longest_side: int = LARGEST_SIDE) -> Iterator[tuple[int, Picture]]:
        """Every frame that can be read, with its number."""
        numbers = {stamp: number for number, stamp in enumerate(self._stamps)}
        self._rewind()
        for frame in self._decoded():
            if frame.pts is not None and frame.pts in numbers and not frame.is_corrupt:
                yield numbers[frame.pts], self._upright(frame, longest_side)

    def _fault(self, cause: str) -> FountainError:
        return FountainError(f"{self.path.name} {cause}.")

    def _rewind(self) -> "InputContainer":
        import av

        self._decoder, self._reached = iter(()), None
        if self._container:
            self._container.close()
            self._container = None
        try:
            self._file.seek(0)
            self._container = av.open(
                self._file, "r", container_options=_OPTIONS, metadata_errors="replace"
            )
        except (av.FFmpegError, OSError):
            raise self._fault(
                "is damaged, or is no video that can be read (MP4, MOV, MKV, WebM, AVI, MPEG, WMV)"
            ) from None
        stream = self._container.streams.best("video")
        if not isinstance(stream, av.VideoStream) or stream.codec_context is None:
            raise self._fault("holds no video that can be decoded")
        self._stream = stream
        stream.thread_type = "AUTO"
        return self._container

    def _survey(self, progress: Progress) -> Tracing:
        import av

        container, size = self._rewind(), max(self.path.stat().st_size, 1)
        stream, packets, cut_short = self._stream, 0, False
        promised, unit = stream.frames, stream.time_base or Fraction(1, 1000)
        aspect = float(stream.sample_aspect_ratio or 1)
        # These keep only the order of decoding, which is not always the order of showing.
        self._by_count = container.format.name in ("avi", "asf", "mpeg")
        rate = stream.guessed_rate or stream.average_rate or Fraction(25)
        stamps, keys = set(), set()
        try:
            for packet in container.demux(stream):
                progress.report(min((packet.pos or 0) / size, 1))
                packets += bool(packet.size)
                stamp = packet.dts if self._by_count else packet.pts
                if packet.size and stamp is not None:
                    if not packet.is_discard:
                        stamps.add(stamp)
                    if packet.is_keyframe:
                        keys.add(stamp)
                if len(stamps) > MOST_FRAMES:
                    raise self._fault(f"has more than {MOST_FRAMES:,} frames. Trim it first")
        except (av.FFmpegError, OSError):
            cut_short = True
        self._stamps, self._keys = sorted(stamps), sorted(keys)
        if self._by_count and len(stamps) < packets:
            self._stamps, unit = list(range(packets)), 1 / rate
        self._reorders = self._by_count and (
            stream.codec_context.has_b_frames or len(stamps) < packets
        )
        self._rewind()
        first = next(self._decoded(), None)
        if first is None or first.pts is None or not self._stamps:
            raise self._fault("is damaged: none of its frames can be read")
        self._stamps = [stamp for stamp in self._stamps if stamp >= first.pts] or [first.pts]
        if cut_short or (packets < promised and container.format.name != "avi"):
            self.warning = f"{self.path.name} is cut short: it ends after {packets} frames."
        self._turns = round(first.rotation / 90) % 4
        self._size = (max(round(first.width * aspect), 1), first.height)
        width, height = self._size[::-1] if self._turns % 2 else self._size
        micros = [round((stamp - self._stamps[0]) * unit * 10**6) for stamp in self._stamps]
        if micros[-1] > LONGEST_SHOW_MS * 1000:
            raise self._fault("is longer than the longest show. Trim it first")
        try:
            video = str(self.path.absolute())
            return Tracing(video=video, width=width, height=height, stamps=pack(micros))
        except FountainError as error:
            raise FountainError(f"{self.path.name}: {error}") from None

    def _decoded(self) -> Iterator["VideoFrame"]:
        """From where the file stands. Damaged packets are passed over."""
        import av

        assert self._container
        count = 0
        try:
            for packet in self._container.demux(self._stream):
                try:
                    frames = packet.decode()
                except av.FFmpegError:
                    continue
                for frame in frames:
                    if self._reorders:
                        frame.pts = self._stamps[count] if count < len(self._stamps) else None
                    elif self._by_count:
                        frame.pts = frame.dts if frame.dts is not None else frame.pts
                    count += 1
                    yield frame
        except (av.FFmpegError, OSError):
            return

    def _decode_up_to(self, stamp: int) -> None:
        key = bisect_right(self._keys, stamp) - 1
        reached = self._reached
        near = reached is not None and (self._reorders or key < 0 or reached >= self._keys[key])
        if near and reached is not None and reached < stamp and self._run_to(stamp):
            return
        # Some formats land past the key frame that was asked for.
        for start in () if self._reorders else (key, key - 1, key - 2):
            if start > 0 and self._seek(self._keys[start]) and self._run_to(stamp):
                return
        if key <= 2 or self._reorders or not self._keys:
            self._rewind()
            self._decoder = self._decoded()
            self._run_to(stamp)

    def _seek(self, stamp: int) -> bool:
        import av

        assert self._container
        try:
            self._container.seek(stamp, stream=self._stream)
        except (av.FFmpegError, OSError):
            return False
        self._decoder, self._reached = self._decoded(), None
        return True

    def _run_to(self, stamp: int) -> bool:
        for frame in self._decoder:
            # What comes before a key frame lacks the frames that it was predicted from.
            if frame.pts is None or (self._reached is None and not self._may_start(frame)):
                continue
            self._reached = frame.pts
            self._kept[frame.pts] = frame
            self._kept.move_to_end(frame.pts)
            while len(self._kept) > min(max(_KEPT_PIXELS // (frame.width * frame.height), 2), 120):
                self._kept.popitem(last=False)
            if frame.pts >= stamp:
                break
        return stamp in self._kept

    def _may_start(self, frame: "VideoFrame") -> bool:
        return frame.key_frame or frame.pts == self._stamps[0]

    def _upright(self, frame: "VideoFrame", longest_side: int) -> Picture:
        shrink = min(longest_side / max(self._size), 1)
        width, height = (max(round(side * shrink), 1) for side in self._size)
        rgb = frame.reformat(width, height, "rgb24", interpolation="AREA").to_ndarray()
        return np.ascontiguousarray(np.rot90(rgb, self._turns), dtype=np.uint8)


def write_footage(path: Path, frames: Iterable[tuple[int, Picture]]) -> None:
    """An H.264 video of pictures with even sides, each with its time in milliseconds."""
    import av

    with replacing(path) as draft, draft.open("wb") as file, av.open(file, "w", "mp4") as container:
        stream = container.add_stream("libx264", options={"preset": "superfast", "g": "30"})
        stream.codec_context.time_base = stream.time_base = Fraction(1, 1000)
        for number, (time_ms, picture) in enumerate(frames):
            if not number:
                stream.height, stream.width = picture.shape[:2]
            frame = av.VideoFrame.from_ndarray(picture, "rgb24")
            frame.pts, frame.time_base = time_ms, Fraction(1, 1000)
            container.mux(stream.encode(frame))
        container.mux(stream.encode(None))
