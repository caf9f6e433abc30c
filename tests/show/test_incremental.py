"""A check that redoes only what an edit touched, against one that starts from nothing."""

import random
from contextlib import suppress

import numpy as np
import pytest

import fountainstudio
from fountainstudio.errors import FountainError
from fountainstudio.show import blocks, clipboard, edits, jet_edits, score_edits, transforms
from fountainstudio.show.analysis import analyse
from fountainstudio.show.colour import ColourKey
from fountainstudio.show.repair import repair
from fountainstudio.show.selection import Selection
from fountainstudio.show.timeline import Key
from tests.builders import with_pump
from tests.show.songs import song


def edited(project, history, chance):
    show, jet = project.show, chance.choice(project.installation.jets).name
    keys = [(name, time) for name, track in show.tracks.items() for time in track.times_ms]
    chosen = Selection(
        frozenset(chance.sample(keys, min(len(keys), 2))),
        frozenset(
            chance.sample(range(len(show.clips)), chance.randint(0, min(len(show.clips), 1)))
        ),
    )
    time = chance.randrange(show.duration_ms)
    options = [
        lambda: edits.add_keys(project, {jet: [Key(time, chance.uniform(0, 9), "hold")]})[0],
        lambda: edits.add_colours(project, {jet: [ColourKey(time, "#20a0ff", True)]})[0],
        lambda: edits.move(project, chosen, chance.randint(-5000, 5000), chance.uniform(-2, 2))[0],
        lambda: edits.delete(project, chosen),
        lambda: edits.restack(project, chosen, to_top=chance.random() < 0.5)[0],
        lambda: edits.change_show(project, frame_rate=chance.choice([10, 25])),
        lambda: clipboard.paste(project, clipboard.copy(project, chosen), 9000)[0],
        lambda: transforms.mirror(project, chosen)[0],
        lambda: transforms.reverse(project, chosen)[0],
        lambda: score_edits.change_score(project, offset_ms=chance.randint(-900, 900)),
        lambda: score_edits.add_beat(project, time),
        lambda: jet_edits.delete_jets(project, [jet]),
        lambda: with_pump(project, ramp_s=chance.uniform(0.5, 3)),
        lambda: repair(project, wanted=lambda problem: problem.jet == jet).project,
        lambda: chance.choice(history),
    ]
    with suppress(FountainError):
        return chance.choice(options)()
    return project


def assert_same(one, other):
    assert one.as_dict() == other.as_dict()
    assert np.array_equal(one.power, other.power)
    for name, run in one.jets.items():
        assert np.array_equal(run.delivered, other.jets[name].delivered)


@pytest.mark.parametrize(("example", "steps"), [("upb", 80), ("plaza", 20)])
def test_an_incremental_check_equals_a_full_one_after_any_edits_and_undos(example, steps):
    chance = random.Random(2)
    project = fountainstudio.load(f"example:{example}")
    history = [edits.change_show(project, score=song(), frame_rate=10)]
    analysis = analyse(history[0])
    for _ in range(steps):
        history.append(edited(history[-1], history, chance))
        analysis = analyse(history[-1], analysis)
        assert_same(analysis, analyse(history[-1]))
    assert len({id(each) for each in history}) > steps / 2


def test_blocks_side_by_side_give_what_one_block_gives(monkeypatch):
    project = fountainstudio.load("example:upb")
    whole = analyse(project)
    monkeypatch.setattr(blocks, "_CELLS", 5 * project.show.frames)
    assert_same(analyse(project), whole)
