import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGraphicsTextItem

from fountainstudio.chart import Axis, Chart, Limit, Markers, Note, Series, thinned
from fountainstudio.units import FOOT, LENGTH, SECONDS
from ui.widgets.chart_marks import ticks
from ui.widgets.plot import Plot
from ui.widgets.theme import look

TIME = Axis("Time", SECONDS, high=180, is_clock=True)


@pytest.fixture
def plot(qtbot):
    plot = Plot()
    qtbot.addWidget(plot)
    plot.resize(320, 200)
    plot.show()
    yield plot
    look.set_units("metric")


def level(height, name="Height"):
    line = Series(np.array([0.0, 180]), np.array([height, height]), width=4)
    return Chart(TIME, Axis(name, LENGTH, high=4), (line,))


def color_at(plot, x, y):
    image = plot.grab().toImage()
    return image.pixelColor(plot.position_of(x, y).toPoint() * image.devicePixelRatio())


def titles(plot):
    plot.grab()
    items = plot.scene().items()
    return {each.toPlainText().strip() for each in items if isinstance(each, QGraphicsTextItem)}


def test_a_curve_stays_at_its_value_in_any_units_theme_and_size(plot):
    plot.show_chart(level(2.5))
    assert color_at(plot, 70, 2.5) == QColor(look.colors.accent)
    look.set_units("us")
    look.set_theme("light")
    plot.resize(500, 400)
    assert color_at(plot, 70, 2.5) == QColor(look.colors.accent)
    assert titles(plot) == {"Time (m:ss)", "Height (ft)"}
    assert ticks(plot.chart.y, (0, 10 * FOOT), 2) == [(0, "0"), (5, "5"), (10, "10")]


def test_a_new_chart_leaves_nothing_of_the_last(plot):
    plot.show_chart(level(2.5))
    plot.grab()
    dot = Markers(np.array([100.0]), np.array([1.5]), "Measured", "good")
    plot.show_chart(Chart(TIME, Axis("Height", LENGTH, high=4), markers=(dot,)))
    assert color_at(plot, 70, 2.5) != QColor(look.colors.accent)
    assert color_at(plot, 100, 1.5) == QColor(look.colors.good)


def test_clock_ticks_are_round_times():
    assert [text for _, text in ticks(TIME, (0, 180), 4)] == ["0:00", "1:00", "2:00", "3:00"]
    assert [text for _, text in ticks(TIME, (0, 1), 2)] == ["0:00.0", "0:00.5", "0:01.0"]


def test_markup_in_a_name_stays_text(plot):
    plot.show_chart(level(1, "<b>A&B</b>"))
    assert "<b>A&B</b> (m)" in titles(plot)


def test_a_click_gives_the_time_under_it(plot, qtbot):
    plot.show_chart(level(1))
    plot.grab()
    with qtbot.waitSignal(plot.picked) as picked:
        at = plot.position_of(45, 2).toPoint()
        qtbot.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=at)
    assert picked.args[0] == pytest.approx(45, abs=1)


@pytest.mark.parametrize("values", [[], [0, 0], [np.nan, np.inf], [-3, 5e8]])
def test_any_data_gets_a_range_that_holds_it_and_its_limits(plot, values):
    data = np.array(values, dtype=float)
    chart = Chart(
        Axis("x", low=None),
        Axis("y", low=None),
        (Series(data, data, "Odd"),),
        limits=(Limit("y", 7, "Most"), Limit("x", 1)),
        notes=(Note(0, 0, "Here"),),
    )
    plot.show_chart(chart)
    plot.grab()
    low, high = chart.span("y")
    assert low < high
    assert all(low <= value <= high for value in [7, *data[np.isfinite(data)]])


@pytest.mark.parametrize("seed", range(5))
def test_thinning_keeps_the_extremes(seed):
    rng = np.random.default_rng(seed)
    x, y = np.cumsum(rng.random(20_000)), rng.normal(size=20_000)
    few_x, few_y = thinned(x, y, 200)
    assert len(few_x) <= 400
    assert (few_x[0], few_x[-1], few_y.min(), few_y.max()) == (x[0], x[-1], y.min(), y.max())
