from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from fountainstudio.show.effects import PopUp, Splash, Wave
from fountainstudio.show.render import Renderer
from fountainstudio.show.timeline import Clip
from tests.builders import held, upb

LINE = [(i, 0) for i in range(12)]
DIAGONAL = [(i, 2 * i) for i in range(12)]
RING = [(3 * np.cos(i * np.pi / 6), 3 * np.sin(i * np.pi / 6)) for i in range(12)]
GRID = [(i % 4, i // 4) for i in range(12)]


def rendered(project):
    installation = project.installation
    return Renderer(installation).heights(project.show, list(installation.jet_index))


def played(effect, places, length_ms=12_000):
    project = upb(length_ms, clips=[Clip(group="All jets", length_ms=length_ms, effect=effect)])
    pairs = zip(project.installation.jets, places, strict=True)
    jets = tuple(replace(jet, x=float(x), y=float(y)) for jet, (x, y) in pairs)
    return rendered(replace(project, installation=replace(project.installation, jets=jets)))


def level(height, **settings):
    return Clip(group="Left", effect=Wave(low=height, high=height), **settings)


@pytest.mark.parametrize(
    ("shape", "quarters"),
    [("hold", [1, 1, 1, 1]), ("linear", [1, 1.5, 2, 2.5]), ("smooth", [1, 1.3125, 2, 2.6875])],
)
def test_keyframe_shapes(shape, quarters):
    heights = rendered(upb(J1=[(1000, 1.0, shape), (2000, 3.0, "hold")]))[0]
    assert heights[40:80:10] == approx(quarters)
    assert not heights[:40].any() and np.all(heights[80:] == 3)


def test_keyframes_between_frames_and_past_the_end():
    heights = rendered(upb(100, J1=[(10, 1.0, "linear"), (1010, 11.0, "hold")]))[0]
    assert heights == approx([0, 1.15, 1.4, 1.65])


def test_a_clip_fades_from_and_to_what_is_below_and_keeps_to_its_group():
    clip = level(3.0, start_ms=1000, length_ms=4000, fade_in_ms=1000, fade_out_ms=2000)
    heights = rendered(upb(clips=[clip], J1=held(1.0), J7=held(1.0)))
    assert heights[0, [39, 40, 60, 80, 120, 160, 200]] == approx([1, 1, 2, 3, 3, 2, 1])
    assert np.all(heights[6] == 1)


@pytest.mark.parametrize(
    ("blend", "low_on_top", "high_on_top"), [("cover", 2, 3), ("highest", 3, 3), ("add", 6, 6)]
)
def test_later_clips_lie_on_top(blend, low_on_top, high_on_top):
    clips = [level(3.0, blend=blend), level(2.0, blend=blend)]
    assert rendered(upb(clips=clips, J1=held(1.0)))[0, 0] == approx(low_on_top)
    assert rendered(upb(clips=clips[::-1], J1=held(1.0)))[0, 0] == approx(high_on_top)


@pytest.mark.parametrize("places", [LINE, DIAGONAL, RING])
@pytest.mark.parametrize(("backwards", "frames"), [(False, 10), (True, -10)])
def test_a_wave_travels_evenly(places, backwards, frames):
    heights = played(Wave(period=3.0, backwards=backwards), places)
    np.testing.assert_allclose(np.roll(heights[:-1], frames, axis=1), heights[1:], atol=1e-4)
    assert (heights.min(), heights.max()) == approx((1, 3))


def test_a_wave_crosses_a_grid_as_one_front():
    rows = played(Wave(), GRID).reshape(3, 4, -1)
    np.testing.assert_allclose(rows[0], rows[2], atol=1e-5)
    np.testing.assert_allclose(np.roll(rows[0, 0], 40), rows[0, 1], atol=1e-5)


@pytest.mark.parametrize("places", [LINE, RING, GRID])
def test_pop_ups_take_turns_and_end_off(places):
    heights = played(PopUp(), places)
    starts, counts = np.unique((heights > 0).argmax(axis=1), return_counts=True)
    assert starts.tolist() == [1, 61, 121] and counts.tolist() == [4, 4, 4]
    assert heights.max(axis=1) == approx([2.5] * 12)
    assert heights[:, -1].max() < 0.01


@pytest.mark.parametrize(("places", "middle"), [(LINE, 5), (GRID, 5)])
def test_a_splash_bursts_from_the_middle(places, middle):
    heights = played(Splash(), places, 3000)
    assert heights[middle].argmax() + 20 == heights[0].argmax()
    assert heights[0].max() < heights[middle].max() == approx(3.5)
    np.testing.assert_allclose(heights, heights[::-1], atol=1e-9)


def test_a_ring_splashes_as_one():
    assert np.ptp(played(Splash(), RING), axis=0).max() == 0


@pytest.mark.parametrize("effect", [PopUp(), Wave(), Splash()])
def test_jets_in_one_spot_can_play_any_effect(effect):
    heights = played(effect, [(0, 0)] * 12)
    assert heights.min() >= 0 and heights.max() == approx(effect.high)
