import struct
from fractions import Fraction

import av
import numpy as np
import pytest

from fountainstudio.errors import FountainError
from fountainstudio.files.footage import Footage, write_footage
from fountainstudio.progress import Cancelled, Progress

BITS = 8


def numbered(number):
    """A picture that spells its number in bars."""
    bars = np.uint8([235 * (number >> bit & 1) for bit in range(BITS)]).repeat(8)
    return np.ascontiguousarray(np.broadcast_to(bars[None, :, None], (32, 8 * BITS, 3)))


def number_in(picture):
    return sum(int(picture[16, 8 * bit + 4, 1] > 120) << bit for bit in range(BITS))


def write(path, codec="libx264", frames=70, aspect=None, options=None, **codec_options):
    with av.open(path, "w", container_options=options) as container:
        stream = container.add_stream(codec, rate=25, options={"g": "12", **codec_options})
        stream.width, stream.height = 8 * BITS, 32
        if aspect:
            stream.codec_context.sample_aspect_ratio = aspect
        for number in range(frames):
            frame = av.VideoFrame.from_ndarray(numbered(number), "rgb24")
            frame.pts = number
            container.mux(stream.encode(frame))
        container.mux(stream.encode(None))
    return path


@pytest.mark.parametrize(
    ("name", "codec", "reordered"),
    [
        ("a.mp4", "libx264", "2"),
        ("a.mkv", "libx264", "2"),
        ("a.ts", "libx264", "2"),
        ("a.avi", "libx264", "2"),
        ("a.avi", "mpeg4", "0"),
        ("a.mpg", "mpeg2video", "2"),
        ("a.wmv", "wmv2", "0"),
    ],
)
def test_every_frame_is_the_one_asked_for_in_any_order(
    tmp_path, monkeypatch, name, codec, reordered
):
    monkeypatch.setattr("fountainstudio.files.footage._KEPT_PIXELS", 1)
    with Footage(write(tmp_path / name, codec, bf=reordered)) as footage:
        assert footage.blank.times_s == pytest.approx(np.arange(70) / 25, abs=1e-3)
        assert not footage.warning
        order = [69, 68, 0, 1, *np.random.default_rng(3).permutation(70).tolist()[:40]]
        assert [number_in(footage.picture(number)) for number in order] == order
        assert [(n, number_in(p)) for n, p in footage.pictures()] == [(n, n) for n in range(70)]


def test_a_variable_frame_rate_keeps_its_real_times(tmp_path):
    times = np.cumsum([0, *np.random.default_rng(1).choice([16, 33, 34, 100, 250], 59)]).tolist()
    write_footage(tmp_path / "a.mp4", ((time, numbered(n)) for n, time in enumerate(times)))
    with Footage(tmp_path / "a.mp4") as footage:
        assert (footage.blank.times_s * 1000).tolist() == pytest.approx(times)
        for number in (59, 7, 41):
            assert footage.blank.frame_at(times[number] + 15) == number
            assert number_in(footage.picture(number)) == number


@pytest.mark.parametrize(
    ("a", "b", "c", "d", "size", "corner"),
    [
        (1, 0, 0, 1, (64, 32), (0, 0)),
        (0, 1, -1, 0, (32, 64), (0, -1)),
        (-1, 0, 0, -1, (64, 32), (-1, -1)),
        (0, -1, 1, 0, (32, 64), (-1, 0)),
    ],
)
def test_a_phone_video_is_turned_upright(tmp_path, a, b, c, d, size, corner):
    """ISO/IEC 14496-12 shows the stored pixel (p, q) at (ap + cq, bp + dq), with y downwards."""
    picture = np.zeros((32, 64, 3), np.uint8)
    picture[:8, :8] = 255
    path = tmp_path / "a.mp4"
    write_footage(path, [(0, picture), (40, picture)])
    data = bytearray(path.read_bytes())
    struct.pack_into(">5i", data, data.index(b"tkhd") + 44, a << 16, b << 16, 0, c << 16, d << 16)
    path.write_bytes(data)
    with Footage(path) as footage:
        assert (footage.blank.width, footage.blank.height) == size
        upright = footage.picture(1)
        assert upright.shape[:2] == size[::-1]
        assert upright[corner].min() > 200


def test_oblong_pixels_are_made_square(tmp_path):
    with Footage(write(tmp_path / "a.mp4", frames=3, aspect=Fraction(3, 2))) as footage:
        assert footage.picture(0).shape == (32, 96, 3)


def test_a_video_that_is_cut_short_says_so_and_gives_what_it_has(tmp_path):
    path = write(tmp_path / "a.mp4", bf="0", options={"movflags": "faststart"})
    data = path.read_bytes()
    path.write_bytes(data[: len(data) - 600])
    with Footage(path) as footage:
        assert "cut short" in footage.warning
        assert 20 < footage.blank.frames < 70
        assert number_in(footage.picture(20)) == 20


def test_a_damaged_frame_is_named_and_the_others_keep_their_numbers(tmp_path):
    path = write(tmp_path / "a.mp4", bf="0")
    with av.open(path) as container:
        start, size = [(packet.pos, packet.size) for packet in container.demux()][30]
    data = bytearray(path.read_bytes())
    data[start : start + size] = b"\xff" * size
    path.write_bytes(data)
    with Footage(path) as footage:
        with pytest.raises(FountainError, match=r"a\.mp4 is damaged at frame 31"):
            footage.picture(30)
        assert number_in(footage.picture(50)) == 50
        read = {number: number_in(picture) for number, picture in footage.pictures()}
        assert 30 not in read
        assert (read[29], read[69]) == (29, 69)


def test_what_is_no_video_is_refused_by_name(tmp_path):
    whole = write(tmp_path / "whole.mp4").read_bytes()
    for name, data in {
        "empty.mp4": b"",
        "noise.mov": np.random.default_rng(0).bytes(5000),
        "half.mp4": whole[: len(whole) // 2],
        "list.mp4": b"ffconcat version 1.0\nfile whole.mp4\n",
    }.items():
        (tmp_path / name).write_bytes(data)
        with pytest.raises(FountainError, match=f"{name} is damaged, or is no video"):
            Footage(tmp_path / name)
    with pytest.raises(FountainError, match="was not found"):
        Footage(tmp_path / "gone.mp4")
    with pytest.raises(FountainError, match="is not a file"):
        Footage(tmp_path)


def test_cancelling_leaves_no_file(tmp_path):
    progress = Progress()

    def frames():
        yield 0, numbered(0)
        progress.cancel()
        progress.report()

    with pytest.raises(Cancelled):
        write_footage(tmp_path / "a.mp4", frames())
    assert not list(tmp_path.iterdir())
