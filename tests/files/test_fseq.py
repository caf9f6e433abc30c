import struct
from dataclasses import replace

import pytest

from fountainstudio.control import output, restarts
from fountainstudio.control.frames import Frames
from fountainstudio.control.link import Target
from fountainstudio.errors import FountainError
from fountainstudio.files.fseq import music_note, write_fseq
from fountainstudio.progress import Cancelled, Progress
from fountainstudio.show.analysis import analyse
from fountainstudio.show.patch import SACN
from fountainstudio.show.score import Score
from tests.builders import held, upb
from tests.control.receiver import Receiver, SkippingClock
from tests.control.rigs import ON, TWO_METRES, lit, one_jet, readdressed, valved


@pytest.fixture
def export(tmp_path):
    def export(project):
        """Its step, its variable headers and its frames."""
        write_fseq(tmp_path / "a.fseq", analyse(project))
        data = (tmp_path / "a.fseq").read_bytes()
        magic, start, minor, major, at, size, count, step = struct.unpack_from("<4sHBBHIIB", data)
        assert (magic, minor, major, at, data[19:24]) == (b"PSEQ", 0, 2, 32, bytes(5))
        assert len(data) == start + size * count and start % 4 == 0
        headers = {}
        while at + 4 <= start:
            length, code = struct.unpack_from("<H2s", data, at)
            headers[code], at = data[at + 4 : at + length], at + length
        return step, headers, [data[at : at + size] for at in range(start, len(data), size)]

    return export


def with_music(project, offset_ms=0):
    score = Score(music="/songs/Été.mp3", length_ms=9000, offset_ms=offset_ms)
    return replace(project, show=replace(project.show, score=score))


@pytest.mark.parametrize("rig", [upb, valved])
def test_it_holds_the_bytes_of_the_live_output(export, tmp_path, monkeypatch, rig):
    rise = [(0, 1.5, "linear"), (1400, 2.5, "hold")]
    project = lit(rig(1500, J1=rise, J2=rise, J3=rise), J2="#102030")
    project = readdressed(project, "J2 light", 9, 510)
    with Receiver() as receiver:
        clock = SkippingClock(receiver)
        for module in (output, restarts):
            monkeypatch.setattr(module, "time", clock)
        target = Target.parse(SACN, receiver.address)
        live = output.Output(Frames(analyse(project)), target, tmp_path, once=True)
        live.start()
        live.join()
        sent = receiver.frames()
    step, _, frames = export(project)
    assert len(set(sent)) > 30 and sent[150][-3:] == b"\x10\x20\x30"
    assert (step, frames[: len(sent)]) == (25, sent)
    assert set(frames[len(sent) :]) == {bytes(1024)}


@pytest.mark.parametrize("duration_ms", [1000, 90_000])
def test_a_player_that_repeats_it_keeps_to_the_restart_limits(export, duration_ms):
    step, _, frames = export(one_jet(duration_ms))
    control = [frame[0] for frame in frames]
    on = control.count(ON)
    assert control == [ON] * on + [0] * (len(frames) - on)
    assert len(frames) * step >= 60_000 and (len(frames) - on) * step >= 10_000


@pytest.mark.parametrize("frame_rate", [1, 24, 30, 60, 200])
def test_it_keeps_time_when_a_frame_is_no_whole_number_of_milliseconds(export, frame_rate):
    step, _, frames = export(upb(30_000, frame_rate=frame_rate, J1=held(2.0, 28_000, 29_000)))
    times = [n * step - 3000 for n, frame in enumerate(frames) if frame[1] == TWO_METRES]
    assert (times[0], times[-1] + step) == pytest.approx((28_000, 29_000), abs=2 * step)


def test_it_names_the_music_and_says_when_that_must_start(export):
    assert b"mf" not in export(one_jet())[1]
    project = with_music(one_jet(), 500)
    assert export(project)[1][b"mf"] == "Été.mp3\0".encode()
    assert "must start 3.5 s into" in music_note(analyse(project))


def test_music_with_a_head_start_needs_no_silence(export):
    project = with_music(one_jet(), -5000)
    step, _, frames = export(project)
    assert [frame[1] for frame in frames].index(TWO_METRES) * step == 5000
    assert music_note(analyse(project)) == ""


def test_a_refused_or_cancelled_export_leaves_the_old_file_alone(tmp_path):
    path, cancelled = tmp_path / "a.fseq", Progress()
    path.write_bytes(b"old")
    cancelled.cancel()
    with pytest.raises(FountainError, match=r"a\.fseq was not written\. The show has 1 error"):
        write_fseq(path, analyse(upb(J1=held(5.0))))
    with pytest.raises(Cancelled):
        write_fseq(path, analyse(one_jet()), cancelled)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]
