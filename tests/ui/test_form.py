from dataclasses import dataclass, replace

import pytest
from PySide6.QtCore import Qt

from fountainstudio import params
from fountainstudio.errors import FieldError
from fountainstudio.units import FOOT, LENGTH, MILLISECONDS
from ui.widgets.form import Form
from ui.widgets.theme import look


@dataclass(frozen=True)
class Sample(params.Record):
    low: float = params.number("Low", LENGTH, 0, 10, default=1.23456789)
    high: float = params.number("High", LENGTH, 0, 10, default=5.0)
    start_ms: int = params.number("Start", MILLISECONDS, 0, 600_000, default=0, whole=True)
    count: int = params.number("Count", low=1, high=9, default=1, whole=True)
    cap: float | None = params.number("Cap", LENGTH, 0, 10, default=None)

    def validate(self):
        if self.low > self.high:
            raise FieldError("low", "Low must not be above high.")


class Editor:
    def __init__(self, qtbot, live=False):
        self.qtbot, self.record = qtbot, Sample()
        self.form = Form.of(Sample, self.apply, live=live)
        qtbot.addWidget(self.form)
        self.form.show_record(self.record)
        self.form.show()

    def apply(self, changes):
        self.record = replace(self.record, **changes)
        self.form.show_record(self.record)

    def enter(self, name, text, key=Qt.Key.Key_Return):
        field = self.form.fields[name]
        field.selectAll()
        self.qtbot.keyClick(field, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(field, text)
        self.qtbot.keyClick(field, key)


@pytest.fixture
def editor(qtbot):
    yield Editor(qtbot)
    look.set_units("metric")


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("low", "1,5", 1.5),
        ("low", "2.5 m", 2.5),
        ("start_ms", "1:12.5", 72_500),
        ("count", "3", 3),
        ("cap", "4", 4),
    ],
)
def test_typed_values_arrive_and_the_rest_keep_their_digits(editor, name, text, value):
    editor.enter(name, text)
    assert editor.record == replace(Sample(), **{name: value})


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("low", "tall", "not a number"),
        ("low", "nan", "not a number"),
        ("low", "", "needs a value"),
        ("high", "11", "from 0 m to 10 m"),
        ("count", "2.5", "whole number"),
        ("start_ms", "1e308", "finite"),
    ],
)
def test_a_wrong_value_is_explained_and_escape_drops_it(editor, qtbot, name, text, words):
    editor.enter(name, text)
    assert words in editor.form.fault
    qtbot.keyClick(editor.form.fields[name], Qt.Key.Key_Escape)
    assert (editor.record, editor.form.fault) == (Sample(), "")


def test_an_optional_value_can_be_emptied(editor):
    editor.enter("cap", "4")
    editor.enter("cap", "")
    assert editor.record.cap is None


def test_a_rule_between_fields_can_be_met_from_the_other(editor):
    editor.enter("low", "7")
    assert editor.form.fault
    editor.enter("high", "8")
    assert (editor.record.low, editor.record.high, editor.form.fault) == (7, 8, "")


def test_feet_are_stored_as_metres(editor):
    look.set_units("us")
    editor.enter("high", "10")
    assert editor.record.high == pytest.approx(10 * FOOT)


def test_arrow_keys_step_and_stop_at_the_limit(editor):
    editor.enter("count", "8", Qt.Key.Key_Up)
    assert editor.record.count == 9
    editor.enter("count", "9", Qt.Key.Key_Up)
    assert (editor.record.count, editor.form.fault) == (9, "")


def test_a_live_form_applies_each_key_and_leaves_the_text_alone(qtbot):
    editor = Editor(qtbot, live=True)
    editor.enter("low", "2,0", Qt.Key.Key_5)
    assert (editor.record.low, editor.form.fields["low"].text()) == (2.05, "2,05")
