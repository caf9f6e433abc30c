import math

import av
import numpy as np
import pytest

from fountainstudio.errors import FountainError
from fountainstudio.files.mp4 import VideoFormat, write_mp4
from fountainstudio.progress import Cancelled, Progress
from tests.tunes import audio_of

SMALL = VideoFormat(64, 64, 10)


def plain(colour):
    return np.full((64, 64, 4), (*colour[::-1], 255), np.uint8)


def black(time_ms):
    return plain((0, 0, 0))


def beeps(times_s, seconds, rate=44_100):
    sound = np.zeros(round(seconds * rate))
    for time in times_s:
        sound[round(time * rate) :][: rate // 20] = 0.8 * np.cos(np.arange(rate // 20) * 0.3)
    return audio_of(sound, rate)


def frames_of(path):
    """Each frame's time in seconds, and its red, green and blue."""
    with av.open(str(path)) as file:
        return [(frame.time, frame.to_ndarray(format="rgb24")) for frame in file.decode(video=0)]


def onsets_of(path):
    """When a player would sound each beep."""
    with av.open(str(path)) as file:
        loud = np.concatenate(
            [
                frame.time + np.flatnonzero(np.abs(frame.to_ndarray()[0]) > 0.4) / frame.rate
                for frame in file.decode(audio=0)
            ]
        )
    return loud[np.diff(loud, prepend=-1) > 0.1].tolist()


def lengths_of(path):
    with av.open(str(path)) as file:
        return {each.type: float(each.duration * each.time_base) for each in file.streams}


@pytest.mark.parametrize(
    ("frame_rate", "sample_rate", "offset_ms"),
    [
        (1, 44_100, 0),
        (13, 22_050, 300),
        (24, 44_100, -300),
        (30, 48_000, 0),
        (40, 96_000, 250),
        (60, 8000, 0),
        (120, 44_100, 7),
    ],
)
def test_flashes_and_beeps_stay_together(tmp_path, frame_rate, sample_rate, offset_ms):
    def picture(time_ms):
        return plain((255 * (int(time_ms // 1000) in (1, 3)),) * 3)

    music = beeps([cue - offset_ms / 1000 for cue in (1, 3)], 3.7, sample_rate)
    path, form = tmp_path / "a.mp4", VideoFormat(64, 64, frame_rate)
    write_mp4(path, picture, 4000, form, Progress(), music, offset_ms)
    times, pictures = zip(*frames_of(path), strict=True)
    assert times == pytest.approx(np.arange(4 * frame_rate) / frame_rate)
    is_bright = [int(each.mean() > 128) for each in pictures]
    assert np.array(times)[np.diff(is_bright, prepend=0) > 0] == pytest.approx([1, 3])
    assert onsets_of(path) == pytest.approx([1, 3], abs=0.002)
    assert lengths_of(path) == pytest.approx({"video": 4, "audio": 4}, abs=0.025)


def test_rounding_does_not_add_up_over_many_frames(tmp_path):
    # 8000 samples are no whole number for each of 47 frames. Dropping the rest would cost 16 ms.
    form, music = VideoFormat(64, 64, 47), beeps([13], 14, 8000)
    write_mp4(tmp_path / "a.mp4", black, 13_500, form, Progress(), music)
    assert onsets_of(tmp_path / "a.mp4") == pytest.approx([13], abs=0.002)


@pytest.mark.parametrize("offset_ms", [-5000, 5000])
def test_music_outside_the_show_is_silence(tmp_path, offset_ms):
    write_mp4(tmp_path / "a.mp4", black, 500, SMALL, Progress(), beeps([0.1], 1), offset_ms)
    assert onsets_of(tmp_path / "a.mp4") == []


@pytest.mark.parametrize("duration_ms", [1, 250])
def test_it_is_a_file_that_common_players_take(tmp_path, duration_ms):
    path = tmp_path / "Noël 50% #1.mp4"
    write_mp4(path, lambda _: plain((200, 90, 30)), duration_ms, SMALL, Progress(), beeps([], 1))
    with av.open(str(path)) as file:
        video, sound = (each.codec_context for each in file.streams)
        assert (video.name, video.pix_fmt, sound.name) == ("h264", "yuv420p", "aac")
    assert path.read_bytes().index(b"moov") < path.read_bytes().index(b"mdat")
    frames = frames_of(path)
    assert len(frames) == math.ceil(duration_ms / 100)
    assert frames[0][1][32, 32] == pytest.approx([200, 90, 30], abs=4)


def test_progress_rises_to_the_end(tmp_path):
    progress, shares = Progress(), []

    def picture(time_ms):
        shares.append(progress.share)
        return black(time_ms)

    write_mp4(tmp_path / "a.mp4", picture, 400, SMALL, progress)
    assert [*shares, progress.share] == [0, 0.25, 0.5, 0.75, 1]
    assert list(lengths_of(tmp_path / "a.mp4")) == ["video"]


@pytest.mark.parametrize("old", [{}, {"a.mp4": b"the last export"}])
@pytest.mark.parametrize("at_ms", [0, 4900])
@pytest.mark.parametrize(
    ("trouble", "raised"),
    [
        (None, Cancelled),
        (KeyboardInterrupt(), KeyboardInterrupt),
        (OSError(28, "No space left on device"), FountainError),
        (av.error.InvalidDataError(22, "Invalid data"), FountainError),
    ],
)
def test_cancel_and_failure_leave_the_folder_as_it_was(tmp_path, old, at_ms, trouble, raised):
    progress = Progress()
    for name, content in old.items():
        (tmp_path / name).write_bytes(content)

    def picture(time_ms):
        if time_ms >= at_ms:
            if trouble:
                raise trouble
            progress.cancel()
        return black(time_ms)

    with pytest.raises(raised):
        write_mp4(tmp_path / "a.mp4", picture, 5000, SMALL, progress)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == old


def test_a_missing_folder_is_named_before_any_frame_is_drawn(tmp_path):
    with pytest.raises(FountainError, match=r"a\.mp4 was not written: its folder does not exist"):
        write_mp4(tmp_path / "gone" / "a.mp4", pytest.fail, 1000, SMALL, Progress())
