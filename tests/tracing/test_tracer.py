from dataclasses import replace

import numpy as np
import pytest

import fountainstudio
from fountainstudio.files.footage import write_footage
from fountainstudio.progress import Cancelled, Progress
from fountainstudio.tracing.keyframes import measured_show, with_show
from fountainstudio.tracing.sample import SampleCamera
from fountainstudio.tracing.sight import sight_of
from fountainstudio.tracing.tracer import trace
from tests.tracing.filming import error_of, measured, traced_file, traced_pictures

SIZE = (256, 144)


def waves(frames=40, low=0.0):
    phases = np.arange(frames)[:, None] / 4 + np.arange(12)
    return np.maximum(1.5 + 2 * np.sin(phases), low)


def doubts(tracing):
    return np.array([tracing.marks(f"J{n}").doubtful for n in range(1, 13)]).T


def test_the_upb_show_traces_back_within_5_percent_of_its_heights_and_energy(tmp_path, upb, truth):
    camera = SampleCamera(upb.installation, 4, SIZE, roll_deg=2)
    # Two frames a second on average, at uneven times.
    times = (np.arange(360) * 500 + np.arange(360) % 3 * 75).tolist()
    true = np.array([truth.delivered_at(time) for time in times])
    write_footage(tmp_path / "a.mp4", zip(times, map(camera.picture, true), strict=True))
    tracing = traced_file(tmp_path / "a.mp4", upb.installation, camera)
    found = measured(tracing, upb.installation)
    assert max(error_of(found[:, jet], true[:, jet]) for jet in range(12)) < 0.05
    assert doubts(tracing).mean() < 0.02

    show = measured_show(upb, tracing, sight_of(tracing, upb.installation), Progress())
    again = fountainstudio.check(with_show(upb, show))
    assert again.feasible
    assert again.energy_kj == pytest.approx(truth.energy_kj, rel=0.05)
    for name, run in truth.jets.items():
        assert error_of(again.jets[name].delivered[:7180], run.delivered[:7180]) < 0.05


@pytest.mark.parametrize("light", [{"bright": True, "roll_deg": -4}, {"noise": 15}])
@pytest.mark.parametrize(
    "true", [waves(), waves(low=1.2), np.full((20, 12), 3.0)], ids=["on and off", "on", "steady"]
)
def test_jets_are_found_in_any_light_even_if_they_never_stop(upb, light, true):
    camera = SampleCamera(upb.installation, 4, (320, 180), **light)
    tracing = traced_pictures([camera.picture(row) for row in true], upb.installation, camera)
    assert error_of(measured(tracing, upb.installation), true) < 0.05


def test_water_may_be_brighter_than_the_trees_and_darker_than_the_sky(upb):
    dark, bright = (SampleCamera(upb.installation, 4, SIZE, bright=each) for each in (False, True))
    true = waves()
    pictures = [np.vstack([bright.picture(row)[:90], dark.picture(row)[90:]]) for row in true]
    tracing = traced_pictures(pictures, upb.installation, dark)
    assert error_of(measured(tracing, upb.installation), true) < 0.05


def test_a_change_of_exposure_is_not_water(upb):
    camera = SampleCamera(upb.installation, 4, SIZE)
    gains = np.linspace(0.8, 1.2, 30)
    pictures = [np.uint8(np.minimum(camera.picture(np.zeros(12)) * g, 255)) for g in gains]
    found = measured(traced_pictures(pictures, upb.installation, camera), upb.installation)
    assert found.max() < 0.3


def test_a_jet_that_leaves_the_picture_or_jumps_for_a_frame_is_doubtful(upb):
    camera, true = SampleCamera(upb.installation, 4, SIZE), waves()
    true[10:14, 2] = 9
    true[:, 7] = 0
    true[25, 7] = 3
    tracing = traced_pictures([camera.picture(row) for row in true], upb.installation, camera, 25)
    assert doubts(tracing)[10:14, 2].all()
    assert np.flatnonzero(doubts(tracing)[:, 7]).tolist() == [25]


def test_water_that_has_left_the_nozzle_counts_as_off(upb):
    camera, true = SampleCamera(upb.installation, 4, SIZE), np.zeros((30, 12))
    true[10:24] = 3
    pictures = [camera.picture(row) for row in true]
    gap = round(camera.feet["J1"][1] - 1.2 * camera.pixels_per_metre)
    for frame in (22, 23):
        pictures[frame][gap:] = pictures[0][gap:]
    found = measured(traced_pictures(pictures, upb.installation, camera), upb.installation)
    assert found[21].min() > 2.8
    assert not found[22:24].any()


def test_jets_that_never_stop_are_found_low_in_an_upright_picture(upb):
    camera, true = SampleCamera(upb.installation, 4, (256, 456)), waves(30, low=0.9)
    tracing = traced_pictures([camera.picture(row) for row in true], upb.installation, camera)
    assert error_of(measured(tracing, upb.installation), true) < 0.05


@pytest.mark.parametrize(
    "true", [waves(60, low=1.2), np.full((60, 12), 3.0), np.full((60, 12), 1.3)],
    ids=["waves", "above the head", "below it"],
)  # fmt: skip
def test_somebody_who_walks_past_spoils_only_those_frames(upb, true):
    camera = SampleCamera(upb.installation, 4, (320, 180))
    pictures, metre = [camera.picture(row) for row in true], camera.pixels_per_metre
    head = round(camera.feet["J1"][1] - 1.7 * metre)
    for frame, picture in enumerate(pictures):
        left = round(frame * 0.15 * metre)
        picture[head:, left : left + round(0.6 * metre)] = (40, 30, 30)
    tracing = traced_pictures(pictures, upb.installation, camera)
    found, doubtful = measured(tracing, upb.installation), doubts(tracing)
    assert error_of(found, true) < 0.05
    assert ((np.abs(found - true) > 0.3) & ~doubtful).mean() < 0.02
    assert doubtful.mean() < 0.15


def test_a_top_that_is_covered_for_a_moment_is_bridged_and_doubtful(upb):
    camera = SampleCamera(upb.installation, 4, SIZE)
    true = np.full((40, 12), 3.0)
    true[20:25, 4] = 1.5
    tracing = traced_pictures([camera.picture(row) for row in true], upb.installation, camera, 25)
    assert np.flatnonzero(doubts(tracing)[:, 4]).tolist() == [20, 21, 22, 23, 24]
    assert measured(tracing, upb.installation)[:, 4] == pytest.approx(3, rel=0.05)


@pytest.mark.parametrize("shift", [(0, 5), (-6, 0)])
def test_frames_after_a_knock_to_the_camera_are_doubtful(upb, shift):
    camera = SampleCamera(upb.installation, 4, SIZE)
    pictures = [camera.picture(row) for row in waves()]
    pictures[22:] = [np.roll(picture, shift, (0, 1)) for picture in pictures[22:]]
    tracing = traced_pictures(pictures, upb.installation, camera)
    assert doubts(tracing)[22:].all()
    sight = sight_of(tracing, upb.installation)
    traced = trace(lambda _: enumerate(pictures), tracing.times_s, sight, Progress())
    assert traced.moved_s == pytest.approx(2.2, abs=0.3)


def test_a_chase_in_the_dark_is_no_moving_camera(upb):
    camera = SampleCamera(upb.installation, 4, SIZE, noise=0)
    true = 3 * np.eye(12)[np.arange(48) // 4]
    dry = camera.picture(np.zeros(12))
    pictures = [np.maximum(camera.picture(row), dry) - dry for row in true]
    tracing = traced_pictures(pictures, upb.installation, camera)
    assert doubts(tracing).mean() < 0.05


def test_jets_in_line_with_each_other_are_doubtful(upb):
    jets = list(upb.installation.jets)
    jets[5] = replace(jets[5], x=jets[4].x, y=jets[4].y + 2)
    installation = replace(upb.installation, jets=tuple(jets))
    camera = SampleCamera(installation, 4, SIZE)
    pictures = [camera.picture(row) for row in waves(20, low=1.2)]
    tracing = traced_pictures(pictures, installation, camera)
    assert np.flatnonzero(doubts(tracing).all(axis=0)).tolist() == [4, 5]
    sight = sight_of(tracing, installation)
    assert trace(lambda _: enumerate(pictures), tracing.times_s, sight, Progress()).crowded == 2


def test_unread_frames_are_doubtful_leaning_jets_are_left_and_tracing_can_be_cancelled(upb):
    installation = upb.installation
    camera = SampleCamera(installation, 4, SIZE)
    pictures = list(enumerate(camera.picture(row) for row in waves(12)))
    tracing = traced_pictures([picture for _, picture in pictures], installation, camera)
    jets = (replace(installation.jets[0], tilt=30), *installation.jets[1:])
    sight, progress = sight_of(tracing, replace(installation, jets=jets)), Progress()
    proposals, *_ = trace(lambda _: pictures[:5] + pictures[6:], tracing.times_s, sight, progress)
    assert "J1" not in proposals
    assert replace(tracing.marks("J2"), traced=proposals["J2"]).doubtful[5]
    progress.cancel()
    with pytest.raises(Cancelled):
        trace(lambda _: pictures, tracing.times_s, sight, progress)
