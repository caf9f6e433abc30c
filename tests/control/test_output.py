"""Whole runs on a clock that skips, received on 127.0.0.1. Their shows fit one block of frames."""

import errno
import socket
from itertools import pairwise

import pytest

from fountainstudio.control import restarts
from fountainstudio.control.feed import Feed
from fountainstudio.control.frames import Frames
from fountainstudio.control.link import Link, Target
from fountainstudio.control.output import Output
from fountainstudio.errors import FountainError
from fountainstudio.show.analysis import analyse
from fountainstudio.show.patch import ARTNET, SACN
from tests.builders import held, upb
from tests.control.rigs import (
    CONTROL,
    ON,
    ONE_METRE,
    RED,
    SPEED,
    TWO_METRES,
    one_jet,
    readdressed,
    valved,
    with_profile,
)

both_protocols = pytest.mark.parametrize("protocol", [SACN, ARTNET], ids=["sacn", "artnet"])
START_PLAY_STOP = [(ON, 0, 0), (ON, TWO_METRES, 255), (ON, 0, 0), (0, 0, 0)]


@pytest.fixture
def play(receiver, clock, tmp_path):
    def play(project, protocol=SACN, each_frame=lambda output: None):
        target = Target.parse(protocol, receiver.address)
        output = Output(Frames(analyse(project), protocol), target, tmp_path, once=True)
        clock.on_sleep = lambda: each_frame(output)
        output.start()
        output.join()
        receiver.collect(clock.perf_counter())
        return output

    return play


def switch_times(receiver):
    levels = [(0, 0)] + [(p.time_s, p.levels[CONTROL - 1]) for p in receiver.packets]
    return [time_s for (_, before), (time_s, after) in pairwise(levels) if before != after]


@both_protocols
def test_a_varionaut_is_started_played_and_stopped_as_its_manual_says(play, receiver, protocol):
    output = play(one_jet(), protocol)
    rest = bytes([ON, 0] * 12).ljust(512, b"\0")
    playing = bytearray(rest)
    playing[1], playing[24:27] = TWO_METRES, b"\xff\x80\x00"
    assert receiver.frames() == [rest] * 120 + [playing] * 40 + [rest] * 40 + [bytes(512)] * 3
    assert (output.failure, output.stage, output.frames_sent) == (None, "off", 203)


@pytest.mark.parametrize("frame_rate", [1, 25, 30, 60])
def test_frames_leave_at_the_shows_rate(play, receiver, frame_rate):
    play(one_jet(frame_rate=frame_rate), ARTNET)
    times = [packet.time_s for packet in receiver.packets]
    assert times == pytest.approx([n / frame_rate for n in range(len(times))], abs=1e-6)
    speeds = [packet.time_s for packet in receiver.packets if packet.levels[SPEED - 1]]
    assert (speeds[0], len(speeds)) == (pytest.approx(3), frame_rate)


def test_control_stays_on_while_a_jet_is_off(play, receiver):
    play(upb(1500, J1=[*held(2.0, 0, 500), *held(1.0, 1000)]))
    speeds = [0, TWO_METRES, 0, ONE_METRE, 0]
    assert receiver.steps(CONTROL, SPEED) == [*((ON, speed) for speed in speeds), (0, 0)]


@pytest.mark.parametrize(("protocol", "numbers"), [(SACN, (1, 300)), (ARTNET, (0, 299))])
def test_each_universe_goes_out_under_its_protocols_number(play, receiver, protocol, numbers):
    play(readdressed(one_jet(), "J1 pump", 300, 511), protocol)
    assert tuple(dict.fromkeys(packet.universe for packet in receiver.packets)) == numbers
    assert receiver.steps(512 + 511, 512 + 512, RED) == START_PLAY_STOP
    assert receiver.steps(CONTROL, SPEED) == [(0, 0)]


@pytest.mark.parametrize(("protocol", "cycle"), [(SACN, range(256)), (ARTNET, range(1, 256))])
def test_sequence_numbers_count_up_and_wrap_in_each_universe(play, receiver, protocol, cycle):
    play(with_profile(readdressed(one_jet(), "J2 pump", 2, 1), start_wait_s=6.0), protocol)
    for universe in (1, 2):
        numbers = [p.sequence for p in receiver.packets if p.universe == protocol.shown(universe)]
        assert len(numbers) > 300
        assert numbers == [*cycle, *cycle][: len(numbers)]


def test_sacn_ends_its_stream_three_times(play, receiver):
    play(one_jet())
    assert [packet.terminated for packet in receiver.packets] == [False] * 203 + [True] * 3
    assert not any(any(packet.levels) for packet in receiver.packets[-6:])


def test_a_stop_slows_the_pumps_before_it_closes_the_valves(play, receiver):
    project = valved(**{f"J{n}": held(2.0) for n in (1, 2, 3)})
    play(project, each_frame=lambda output: output.frames_sent == 130 and output.stop())
    _, running, slowing, off = receiver.steps(*range(1, 9))
    assert running[1] == running[3] > 0 and running[4:] == (255, 255, 255, 0)
    assert (slowing, off) == ((ON, 0, ON, 0, 255, 255, 255, 0), (0,) * 8)
    assert len(receiver.frames()) == 130 + 40 + 3


def test_a_stop_during_the_start_sends_no_speed(play, receiver):
    play(one_jet(), each_frame=lambda output: output.frames_sent == 5 and output.stop())
    assert receiver.steps(CONTROL, SPEED) == [(ON, 0), (0, 0)]


@both_protocols
def test_an_error_in_the_sender_brings_all_down(play, receiver, monkeypatch, protocol):
    def break_down(output):
        if output.frames_sent == 130:
            monkeypatch.setattr(Feed, "levels", lambda *_: 1 / 0)

    output = play(one_jet(), protocol, break_down)
    assert isinstance(output.failure, ZeroDivisionError)
    assert receiver.steps(CONTROL, SPEED, RED) == START_PLAY_STOP
    assert len(receiver.frames()) == 130 + 40 + 3


def test_nothing_is_switched_on_if_no_frames_can_be_made(play, receiver, monkeypatch):
    monkeypatch.setattr(Frames, "block", lambda *_: 1 / 0)
    assert isinstance(play(one_jet()).failure, ZeroDivisionError)
    assert receiver.frames() == [bytes(512)] * 3


def test_a_network_fault_stops_the_show_and_the_stop_is_still_tried(play, receiver, monkeypatch):
    send, calls = socket.socket.sendto, []

    def flaky(*arguments):
        calls.append(None)
        if 130 <= len(calls) < 135:
            raise OSError(errno.ENETDOWN, "Network is down")
        return send(*arguments)

    monkeypatch.setattr(socket.socket, "sendto", flaky)
    output = play(one_jet())
    assert str(output.failure) == f"sACN to {receiver.address} could not be sent: Network is down."
    assert receiver.steps(CONTROL, SPEED, RED) == START_PLAY_STOP


@pytest.mark.parametrize(("restart_s", "second_on_s"), [(60.0, 60), (6.0, 5.075 + 10)])
def test_a_new_run_waits_for_the_restart_limits(play, receiver, restart_s, second_on_s):
    project = with_profile(one_jet(), restart_s=restart_s)
    play(project, ARTNET)
    restarts._in_this_run.clear()
    play(project, ARTNET)
    assert switch_times(receiver)[:3] == pytest.approx([0, 5, second_on_s], abs=0.03)


def test_a_run_that_was_killed_is_switched_off_first(play, receiver, clock, tmp_path):
    link = Link(Target.parse(ARTNET, receiver.address), [1])
    link.close(None)
    restarts.Restarts(tmp_path, link.site).switched_on()
    clock.sleep(1000)
    play(one_jet(), ARTNET)
    assert switch_times(receiver)[0] == pytest.approx(1010, abs=0.03)


@pytest.mark.parametrize("text", ["", "[1]", '{"on": NaN}', '{"on": "x"}', '{"on": null}'])
def test_a_damaged_record_of_switching_is_ignored(tmp_path, text):
    (tmp_path / "switched-local.json").write_text(text)
    assert restarts.Restarts(tmp_path, "local").wait_s(Frames(analyse(one_jet())).layout) == 0


@pytest.mark.parametrize(
    ("protocol", "text", "cause"),
    [
        (SACN, "", "is no target"),
        (SACN, "127.0.0.1:x", "is no target"),
        (SACN, "127.0.0.1:0", "from 1 to 65535"),
        (SACN, "127.0.0.1:65536", "from 1 to 65535"),
        (SACN, "127.1", "no IPv4 address"),
        (SACN, "127.0.0.256", "no IPv4 address"),
        (ARTNET, "multicast", "no multicast"),
    ],
)
def test_bad_targets_are_refused(protocol, text, cause):
    with pytest.raises(FountainError, match=cause):
        Target.parse(protocol, text)


def test_standard_ports_and_multicast_groups():
    assert [Target.parse(each, " 127.0.0.1 ").port for each in (SACN, ARTNET)] == [5568, 6454]
    assert Target.parse(SACN, "Multicast").hosts([1, 300]) == ["239.255.0.1", "239.255.1.44"]
