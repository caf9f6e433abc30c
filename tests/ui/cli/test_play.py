import signal
import threading
from dataclasses import replace

import numpy as np
import pytest

from fountainstudio.control.feed import Feed
from fountainstudio.files.project_file import write_project
from fountainstudio.music import player
from fountainstudio.show.score import Score
from tests.builders import held, upb
from tests.control.receiver import Receiver
from tests.control.rigs import CONTROL, ON, RED, SPEED, TWO_METRES, hasty, one_jet, readdressed
from tests.speakers import no_device
from tests.tunes import audio_of, write_sound
from ui.app import INTERNAL_ERROR
from ui.cli import play

START_PLAY_STOP = [(ON, 0, 0), (ON, TWO_METRES, 255), (ON, 0, 0), (0, 0, 0)]


@pytest.fixture
def receiver():
    with Receiver() as receiver:
        yield receiver


@pytest.fixture
def saved(tmp_path):
    def saved(project):
        write_project(tmp_path / "show.fountain", hasty(project))
        return tmp_path / "show.fountain"

    return saved


@pytest.mark.parametrize(("protocol", "universe"), [("sacn", 1), ("artnet", 0)])
def test_it_plays_a_show_once_and_leaves_everything_off(run, receiver, saved, protocol, universe):
    result = run("play", saved(one_jet(200)), f"--{protocol}", receiver.address, "--json")
    assert result.status == 0 and "need calibration" in result.err
    assert receiver.steps(CONTROL, SPEED, RED) == START_PLAY_STOP
    assert {packet.universe for packet in receiver.packets} == {universe}
    expected = {"played": True, "universes": [universe], "frames_sent": len(receiver.frames())}
    assert expected.items() <= result.json.items()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_brings_all_down_even_if_pressed_twice(run, receiver, saved, number):
    def interrupt():
        receiver.wait_for(lambda: receiver.now(SPEED) == (TWO_METRES,))
        for _ in range(2):
            signal.raise_signal(number)

    path, before = saved(one_jet(20_000)), signal.getsignal(number)
    thread = threading.Thread(target=interrupt)
    thread.start()
    result = run("play", path, "--sacn", receiver.address)
    thread.join()
    assert result.status == 130 and signal.getsignal(number) is before
    assert receiver.steps(CONTROL, SPEED, RED) == START_PLAY_STOP
    assert len(receiver.frames()) < 400


@pytest.mark.parametrize("where", ["command", "sender"])
def test_an_internal_error_brings_all_down(run, receiver, saved, monkeypatch, where):
    def fail(*_):
        raise ZeroDivisionError

    def watch(output, music, watch=play._watch):
        receiver.wait_for(lambda: receiver.now(SPEED) == (TWO_METRES,))
        monkeypatch.setattr(Feed, "levels", fail if where == "sender" else Feed.levels)
        (watch if where == "sender" else fail)(output, music)

    monkeypatch.setattr(play, "_watch", watch)
    result = run("play", saved(one_jet(20_000)), "--artnet", receiver.address)
    assert result.status == INTERNAL_ERROR and "ZeroDivisionError" in result.err
    assert receiver.steps(CONTROL, SPEED, RED) == START_PLAY_STOP


def test_a_show_with_errors_is_refused(run, receiver, saved):
    result = run("play", saved(upb(J1=held(5.0))), "--sacn", receiver.address)
    assert result.status == 1 and "J1" in result.out and "Nothing was sent" in result.out
    assert receiver.collect() == []


def test_a_faulty_patch_is_refused(run, receiver, saved):
    path = saved(readdressed(one_jet(), "J2 pump", 1, 1))
    result = run("play", path, "--sacn", receiver.address)
    assert result.status == 2 and "Overlaps J2 pump at channel 1" in result.err
    assert receiver.collect() == []


def test_it_needs_a_target(run):
    assert "--sacn" in run("play", "example:upb").err
    assert run("play", "example:upb", "--sacn", "127.0.0.1:0").status == 2


@pytest.mark.parametrize("lacking", ["without its music", "no audio device"])
def test_it_plays_silently_if_it_must(run, receiver, saved, tmp_path, monkeypatch, lacking):
    monkeypatch.setattr(player, "open_device", no_device)
    music, project = tmp_path / "song.wav", one_jet(200)
    if "device" in lacking:
        write_sound(music, audio_of(np.sin(np.arange(20_000.0))))
    project = replace(project, show=replace(project.show, score=Score(music=str(music))))
    result = run("play", saved(project), "--sacn", receiver.address)
    assert result.status == 0 and lacking in result.err
    assert receiver.steps(CONTROL, SPEED, RED) == START_PLAY_STOP


def test_export_writes_fseq(run, saved, tmp_path):
    assert run("export", saved(one_jet()), "show.fseq").status == 0
    assert (tmp_path / "show.fseq").read_bytes().startswith(b"PSEQ")
