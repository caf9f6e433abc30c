"""The apparatus: fields with sliders, the fluid, and more."""

from dataclasses import replace
from functools import partial
from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QSlider, QToolButton, QWidget

from fountainstudio.equipment.parts import Fluid
from fountainstudio.heron.apparatus import MORE_FIELDS, Apparatus

from ..widgets.fields import ChoiceField, TextField
from ..widgets.form import Form
from ..widgets.panel import column, fill, row
from ..widgets.text import label
from .bench import Bench

# The range of things that people build, and one step. Typed values may go farther.
_SLIDERS = {
    "l1": (0.1, 4.0, 0.01),
    "l2": (0.05, 2.0, 0.01),
    "diameter": (0.002, 0.025, 0.0001),
    "area": (0.002, 0.1, 0.0001),
    "tank_height": (0.05, 1.0, 0.01),
    "fill": (0.01, 1.0, 0.005),
    "minor_loss": (0.0, 10.0, 0.05),
}
_WHEN_EMPTY = {"source_area": "as B's", "source_height": "as B's", "jet_pipe": "as pipe 1's"}
_CAPTION = 112
_HINT = "Basin A drains into sealed tank B, whose air presses the water of tank C up as the jet."


class Slider(QSlider):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the panel must not change the values that pass under the pointer."""
        event.ignore()


class InputsPanel(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
        change = partial(bench.change, "apparatus")
        self.form = Form.of(Apparatus, change, _SLIDERS, live=True)
        self.fluid_form = Form.of(Apparatus, change, ["density", "viscosity"], live=True)
        self.more_form = Form.of(Apparatus, change, MORE_FIELDS, live=True)
        self.forms = (self.form, self.fluid_form, self.more_form)
        for name, text in _WHEN_EMPTY.items():
            cast(TextField, self.more_form.fields[name]).setPlaceholderText(text)
        self.sliders = {name: self._slider(name) for name in _SLIDERS}
        self.fluid = ChoiceField()
        self.fluid.setAccessibleName("Fluid")
        self.fluid.committed.connect(self._choose_fluid)
        self.more = QToolButton()
        self.more.setCheckable(True)
        self.more.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.more.toggled.connect(self._unfold)
        self._unfold(False)
        caption = label("Fluid")
        caption.setMinimumWidth(_CAPTION)
        for form in self.forms:
            form.set_caption_width(_CAPTION)
        fluid = row(caption, self.fluid)
        hint = label(_HINT, "muted", wrap=True)
        fill(self, column(hint, self.form, fluid, self.fluid_form, self.more, self.more_form))

    def refresh(self) -> None:
        built = self._bench.study.apparatus
        for form in self.forms:
            form.show_record(built)
        for name, slider in self.sliders.items():
            if not slider.isSliderDown():
                slider.blockSignals(True)
                slider.setValue(round(getattr(built, name) / _SLIDERS[name][2]))
                slider.blockSignals(False)
        fluids = self._bench.studio.library.parts(Fluid)
        held = next((fluid for fluid in fluids if built.holds(fluid)), None)
        typed = [] if held else [(None, "As typed below")]
        self.fluid.set_options([*((fluid, fluid.name) for fluid in fluids), *typed])
        self.fluid.set_value(held)
        plain = Apparatus.example()
        in_use = sum(getattr(built, name) != getattr(plain, name) for name in MORE_FIELDS)
        self.more.setText(f"More ({in_use} in use)" if in_use else "More")

    def _slider(self, name: str) -> Slider:
        low, high, step = _SLIDERS[name]
        slider = Slider(Qt.Orientation.Horizontal)
        slider.setRange(round(low / step), round(high / step))
        slider.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        slider.setAccessibleName(self.form.fields[name].accessibleName())
        slider.valueChanged.connect(partial(self._slide, name))
        slider.sliderReleased.connect(self._let_go)
        self.form.add_below(name, slider)
        return slider

    def _slide(self, name: str, position: int) -> None:
        """What depends on the value gives way, so that a slider never runs into a refusal."""
        built, value = self._bench.study.apparatus, round(position * _SLIDERS[name][2], 6)
        changes = {name: min(value, built.height_c) if name == "fill" else value}
        if name == "tank_height" and not built.source_height:
            changes["fill"] = min(built.fill, value)
        if name == "diameter" and built.nozzle and not built.jet_pipe:
            changes["nozzle"] = min(built.nozzle, value)
        if self.sliders[name].isSliderDown():
            slid = replace(built, **changes)  # type: ignore[arg-type]
            self._bench.document.preview(self._bench.changed(apparatus=slid))
        else:
            self._bench.change("apparatus", changes)

    def _let_go(self) -> None:
        self._bench.commit("Change apparatus")
        self.refresh()

    def _choose_fluid(self) -> None:
        if fluid := self.fluid.value():
            self._bench.change(
                "apparatus", {"density": fluid.density, "viscosity": fluid.viscosity}
            )

    def _unfold(self, unfolded: bool) -> None:
        self.more.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)
        self.more_form.setHidden(not unfolded)
