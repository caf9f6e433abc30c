"""The Pool dock: its water, its levels and its filter."""

from fountainstudio.equipment.parts import Fluid
from fountainstudio.params import params_of
from fountainstudio.show.circuit_edits import change_pool
from fountainstudio.show.installation import Pool
from fountainstudio.units import DENSITY, HOURS, SECONDS, VISCOSITY

from ..shell.workspace import Studio
from ..widgets.form import Changes, Form
from ..widgets.panel import LazyPanel, column, fill, scrolling
from ..widgets.text import label
from .controls import PartChoice, offer


class PoolPanel(LazyPanel):
    def __init__(self, studio: Studio) -> None:
        super().__init__()
        self._document, self._library = studio.document, studio.library
        self.fluid_form = Form({"fluid": PartChoice("Fluid")}, self._apply)
        self.fluid_note = label("", "muted", wrap=True)
        levels = ("water_level", "lowest_level", "at_lowest", "catchment")
        self.form = Form.of(Pool, self._apply, levels)
        self.filter_form = Form.of(Pool, self._apply, ("volume", "filter_flow"))
        self.turnover = label(wrap=True)
        self._forms = (self.fluid_form, self.form, self.filter_form)
        width = self.fontMetrics().horizontalAdvance(params_of(Pool)["at_lowest"].label)
        for form in self._forms:
            form.set_caption_width(width)
            self._document.opened.connect(form.revert)
        water = (self.fluid_form, self.fluid_note, self.form)
        filtering = (label("Filter", "heading"), self.filter_form, self.turnover)
        fill(self, scrolling(column(*water, *filtering)))
        self._document.project_changed.connect(self.invalidate)
        self._library.changed.connect(self.invalidate)

    def refresh(self) -> None:
        project = self._document.project
        pool = project.installation.pool
        offer(self.fluid_form, "fluid", ((f.name, f.name) for f in self._library.parts(Fluid)))
        for form in self._forms:
            form.show_record(pool)
        fluid = project.equipment.get(Fluid, pool.fluid)
        self.fluid_note.setText(f"{DENSITY.text(fluid.density)}, {VISCOSITY.text(fluid.viscosity)}")
        if time := pool.turnover_s:
            shown = HOURS.text(time) if time >= 360 else SECONDS.text(time, 0)
            self.turnover.setText(f"Turnover time: {shown}")
        else:
            self.turnover.setText("The turnover time needs a volume and a filter flow.")

    def _apply(self, changes: Changes) -> None:
        name = changes.pop("fluid", None)
        fluid = next((each for each in self._library.parts(Fluid) if each.name == name), None)
        self._document.commit("Change pool", change_pool(self._document.project, fluid, **changes))
