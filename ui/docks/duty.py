"""The Duty point dock: where a jet's pump works on its curves, at the playhead."""

from PySide6.QtWidgets import QSizePolicy

from fountainstudio.equipment.pump import Pump
from fountainstudio.hydraulics.circuit import PumpCircuit
from fountainstudio.show.charts import duty_chart
from fountainstudio.show.results import JetRun
from fountainstudio.show.selection import Selection
from fountainstudio.units import FLOW, HEAD, LENGTH, PLAIN, POWER, SHARE

from ..shell.workspace import Studio
from ..widgets.fields import ChoiceField
from ..widgets.figures import Figures
from ..widgets.panel import LazyPanel, fill, row
from ..widgets.plot import Plot
from ..widgets.text import label, restyle, tooltip
from .status import why_empty


class DutyPanel(LazyPanel):
    def __init__(self, studio: Studio) -> None:
        super().__init__()
        document, playback = studio.document, studio.playback
        self._document, self._playback = document, playback
        self._installation: object = None
        self._circuit: PumpCircuit | None = None
        self._run: JetRun | None = None
        self._assumed = False
        self._shown: object = None
        self.chooser = ChoiceField()
        self.chooser.setAccessibleName("Jet")
        self.chooser.setFixedWidth(96)
        self.state = label()
        self.state.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.plot = Plot()
        self.figures = Figures(columns=5)
        header = row(self.chooser, self.state)
        header.setContentsMargins(6, 3, 6, 3)
        fill(self, header, self.plot, self.figures).setStretch(1, 1)
        self.chooser.committed.connect(self._choose)
        document.project_changed.connect(self._project_changed)
        document.analysis_changed.connect(self.invalidate)
        document.selection_changed.connect(self.invalidate)
        playback.moved.connect(self._playhead_moved)

    def refresh(self) -> None:
        document, jet = self._document, self._document.current_jet
        installation, analysis = document.project.installation, document.analysis
        if installation is not self._installation:
            self._installation = installation
            self.chooser.set_options([(name, name) for name in installation.jet_index])
            self.chooser.setEnabled(bool(installation.jets))
        self.chooser.set_value(jet)
        run = self._run = analysis.jets.get(jet or "") if analysis else None
        self._shown = None
        if analysis is None or run is None:
            self._circuit = None
            self.plot.show_chart(None, why_empty(document))
            self.plot.set_point(None)
            self.figures.show_values({})
            self.state.clear()
            return
        if run.circuit is not self._circuit:
            self._circuit = run.circuit
            built = analysis.plant.installation
            circuit = built.circuit(built.jet(run.name).circuit)
            pump = analysis.plant.equipment.get(Pump, circuit.pump)
            self._assumed = pump.efficiency is None
            about = f"{pump.name}\nω is the speed over the rated speed."
            if circuit.is_shared:
                about += "\nThe curves are for one pump, and the system with all its jets open."
            self.plot.setToolTip(tooltip(about))
            self.plot.show_chart(duty_chart(run.circuit))
        self._show_point()

    def _choose(self) -> None:
        self._document.select(Selection(jets=(self.chooser.value(),)))

    def _project_changed(self) -> None:
        if self._document.project.installation is not self._installation:
            self.invalidate()

    def _playhead_moved(self) -> None:
        if self.is_on_screen() and not self._stale:
            self._show_point()
        else:
            self.invalidate()

    def _show_point(self) -> None:
        run, analysis = self._run, self._document.analysis
        if run is None or analysis is None:
            return
        frame = analysis.show.frame_at(self._playback.position_ms)
        height, asked = float(run.delivered[frame]), float(run.asked[frame])
        speed = float(run.pump.actual_speed[frame])
        if (height, asked, speed) == self._shown and not run.pump.is_shared:
            return
        self._shown = (height, asked, speed)
        duty = run.duty_at(frame)
        flowing = duty.flow > 0
        self.plot.set_point((float(duty.flow), float(duty.head)) if flowing else None)
        values = {
            "ω": PLAIN.text(speed),
            "Flow": FLOW.text(float(duty.flow)),
            "Head": HEAD.text(float(duty.head)),
            "η assumed" if self._assumed else "Efficiency": SHARE.text(float(duty.efficiency)),
            "Power": POWER.text(float(duty.power)),
        }
        if not flowing:
            values |= dict.fromkeys(list(values)[2:], "–")
        self.figures.show_values(values)

        state, role = f"Height {LENGTH.text(height)}" if height else "Off", ""
        if LENGTH.number(asked) != LENGTH.number(height):
            state, role = f"{LENGTH.text(height)}, asked for {LENGTH.text(asked)}", "warning"
        elif flowing and run.circuit.pump.beyond_data(duty.flow, duty.speed) > 0:
            state, role = f"{LENGTH.text(height)}, outside the data", "warning"
        self.state.setText(state)
        restyle(self.state, "role", role)
