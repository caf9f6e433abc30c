import time
from dataclasses import replace

import numpy as np
import pytest

import fountainstudio
from fountainstudio.control.feed import Feed, Playhead
from fountainstudio.control.frames import Frames
from fountainstudio.control.trial import try_jet
from fountainstudio.errors import FountainError
from fountainstudio.show.analysis import analyse
from fountainstudio.show.patch_edits import clear_patch
from tests.builders import held, upb, with_pump
from tests.control.rigs import ON, ONE_METRE, TWO_METRES, one_jet, readdressed, valved, with_profile


def levels(project):
    return Frames(analyse(project)).block(0, project.show.frames)


def test_sixteen_bits_go_coarse_then_fine():
    project = readdressed(one_jet(), "J1 pump", 1, 100, "Generic pump, 16 bits")
    project = readdressed(project, "J1 light", 1, 102, "Generic RGB light, 16 bits")
    frame = levels(with_profile(project, "Generic RGB light, 16 bits", colour_order="grb"))[0]
    speed, *colour = frame[99:107].copy().view(">u2")
    assert speed / 65535 * 1.2 == pytest.approx(0.7833, rel=1e-3)
    assert colour == [0x8080, 0xFFFF, 0]


@pytest.mark.parametrize("seed", range(12))
def test_no_value_passes_the_pumps_limits_whatever_the_calibration(seed):
    """The UPB pump may run at 0.47 < ω ≤ 1.2, which lifts a jet from 0.6496 to 4.6241 m."""
    rng = np.random.default_rng(seed)
    zero, full, bits = rng.uniform(0, 1800), rng.uniform(4704, 20_000), (8, 16)[seed % 2]
    project = readdressed(
        upb(1000, J1=[(0, 0.65, "linear"), (975, 4.624, "hold")]), "J1 pump", 2, 1
    )
    project = with_profile(project, zero_rpm=zero, full_rpm=full, bits=bits)
    project = replace(project, installation=_only_first_jet(project.installation))
    block = levels(project)[:, 513 : 513 + bits // 8]
    values = block.copy().view(f">u{bits // 8}")[:, 0]
    step = (full - zero) / (2**bits - 1) / 3920
    omega = zero / 3920 + values * step
    assert omega.min() > 0.47 and omega.max() <= 1.2 + 1e-6
    assert omega == pytest.approx(analyse(project).jets["J1"].pump.speed, abs=step * 1.01)


def _only_first_jet(installation):
    return replace(installation, jets=installation.jets[:1], groups=())


@pytest.mark.parametrize(
    ("project", "cause"),
    [
        (lambda: upb(J1=held(5.0)), "The show has 1 error,"),
        (lambda: upb(J1=held(0.3), J2=held(0.3)), "The show has 2 errors,"),
        (lambda: clear_patch(one_jet()), "Nothing has a DMX address"),
        (lambda: readdressed(one_jet(), "J2 pump", 1, 2), "J1 pump: Overlaps J2 pump at channel 2"),
        (lambda: with_profile(one_jet(), full_rpm=2000.0), "ends at 2000 rpm, and the show needs"),
        (lambda: with_profile(one_jet(), zero_rpm=3500.0), "starts at 3500 rpm, and the show"),
        (lambda: with_profile(upb(), zero_rpm=5e3, full_rpm=6e3), "the pump's limit is 4704 rpm"),
    ],
)
def test_what_cannot_be_played_as_checked_has_no_frames(project, cause):
    with pytest.raises(FountainError, match=cause):
        Frames(analyse(project()))


def test_a_valve_is_open_while_its_jet_plays():
    block = levels(valved(J1=held(2.0), J2=held(2.0), J3=held(2.0, 250, 500)))
    assert block[:, 4:8].T.tolist() == [[255] * 40] * 2 + [
        [0] * 10 + [255] * 10 + [0] * 20,
        [0] * 40,
    ]


def test_frames_are_the_same_however_the_show_is_cut_into_blocks():
    frames = Frames(analyse(fountainstudio.load("example:plaza")))
    pieces = [frames.block(first, first + 50) for first in range(1000, 1300, 50)]
    assert np.array_equal(np.concatenate(pieces), frames.block(1000, 1300))


def test_a_trial_runs_one_jet_between_its_limits_in_white():
    encoder = Frames(analyse(upb())).encoder
    top = bytearray(bytes([ON, 0] * 12).ljust(512, b"\0"))
    top[3], top[27:30] = 255, b"\xff\xff\xff"
    assert try_jet(encoder, "J2", 7).levels.tobytes() == top
    assert 800 + try_jet(encoder, "J2", 0).levels[3] / 255 * 3904 > 0.47 * 3920


def test_a_trial_keeps_to_the_power_rating():
    encoder = Frames(analyse(with_pump(upb(), power_rating=30.0))).encoder
    with pytest.raises(FountainError, match=r"Not sent: .* at 4\.62 m"):
        try_jet(encoder, "J1", 1)


def test_a_trial_opens_the_jets_valve():
    frame = try_jet(Frames(analyse(valved())).encoder, "J3", 0.5).levels
    assert frame[6] == 255 and frame[1] == frame[3] > 0


def test_a_trial_reaches_the_top_on_a_pump_that_one_jet_cannot_load():
    frames = Frames(analyse(fountainstudio.load("example:plaza")))
    assert "2900 rpm, with all of “Valved ring”" in try_jet(frames.encoder, "R1", 1).text


def test_the_playhead_runs_on_by_itself_and_loops():
    playhead = Playhead(1500, 10.0, playing=True, loop=(1000, 2000))
    assert [playhead.at(moment) for moment in (10.25, 10.75, 13.0)] == [1750, 1250, 1500]


@pytest.fixture
def feed():
    feed = Feed(Frames(analyse(one_jet())))
    feed.start()
    assert feed.ready.wait(10)
    yield feed
    feed.close()


def offer(feed, project):
    feed.offer(analyse(project))
    while not (feed.is_current or feed.failure):
        time.sleep(0.001)


def test_an_edit_with_errors_is_held_back_until_it_is_repaired(feed):
    offer(feed, upb(1000, J1=held(5.0)))
    assert feed.levels(0)[1] == TWO_METRES and "1 error" in feed.refusal
    offer(feed, upb(1000, J1=held(1.0)))
    assert (feed.levels(0)[1], feed.refusal) == (ONE_METRE, "")


def test_the_last_show_is_not_played_on_a_pump_that_it_no_longer_suits(feed):
    offer(feed, with_pump(one_jet(), power_rating=10.0))
    assert tuple(feed.levels(0)[:2]) == (ON, 0)


def test_a_changed_patch_ends_the_output(feed):
    offer(feed, readdressed(one_jet(), "J1 pump", 1, 100))
    assert "patch was changed" in str(feed.failure)
