"""A study worked out: its runs, their charts, and its report."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..chart import Axis, Chart, Ink, Markers, Series
from ..equipment.parts import Fluid
from ..hydraulics.numeric import as_array
from ..params import params_of
from ..report import Report, Section, Step, Table
from ..sources import HERON, OURS, citations
from ..units import DIAMETER, HOURS, LENGTH, SECONDS, SMALL_PRESSURE, VELOCITY, Quantity
from .apparatus import Apparatus
from .drawing import apparatus_drawing
from .fitting import Fit, rms_error
from .pipe import blasius, regime
from .simulation import Run, simulate
from .study import SWEEPS, Study

_ENDS = {"source_empty": "C empty", "receiver_full": "B full", "stalled": "stalled"}
_MOST_POINTS_DRAWN = 1500
_LONGEST_IN_SECONDS = 1e5


@dataclass(frozen=True, eq=False)
class Comparison:
    study: Study
    run: Run
    others: dict[str, Run]
    """The sweep's runs and the pinned one, by name."""

    @classmethod
    def of(cls, study: Study, fluids: Sequence[Fluid]) -> "Comparison":
        variants = study.sweep.variants(study.apparatus, fluids)
        variants |= {"Pinned": study.pinned} if study.pinned else {}
        others = {name: simulate(built) for name, built in variants.items()}
        return cls(study, simulate(study.apparatus), others)

    @property
    def figures(self) -> dict[str, str]:
        run, measurement = self.run, self.study.measurement
        figures = {
            "Lasts": SECONDS.text(run.duration, 1),
            "Peak jet": LENGTH.text(run.peak_height, 4),
            "Last jet": LENGTH.text(float(run.series.jet[-1]), 4),
            "Peak air pressure": SMALL_PRESSURE.text(float(run.series.pressure.max())),
        }
        if measurement:
            figures["RMS error"] = DIAMETER.text(rms_error(run, measurement), 2)
        return figures

    def charts(self) -> tuple[Chart, ...]:
        """Levels, pipe speeds, air pressure and jet height."""
        return (
            self._chart("Levels", LENGTH, {"level_b": "B", "level_c": "C"}),
            self._chart("Pipe speeds", VELOCITY, {"speed_1": "Pipe 1", "speed_2": "Pipe 2"}),
            self._chart("Air pressure", SMALL_PRESSURE, {"pressure": "This run"}),
            self._chart("Jet height", LENGTH, {"jet": "This run"}),
        )

    def report(self, subtitle: str = "", fit: Fit | None = None) -> Report:
        built, run = self.study.apparatus, self.run
        inputs = tuple(
            (param.label, param.describe(value))
            for name, param in params_of(Apparatus).items()
            if (value := getattr(built, name)) is not None
        )
        story = [run.explanation]
        if measurement := self.study.measurement:
            story.append(f"Measured: {measurement.name}, {len(measurement.times)} points.")
        story += [f"Fitted: {fit.summary}"] if fit else []
        peak = run.at(float(run.series.time[run.series.jet.argmax()]))
        sections = (
            Section("Inputs", facts=inputs, pictures=(apparatus_drawing(run, peak),)),
            Section(
                "Results",
                tuple(story),
                tuple(self.figures.items()),
                pictures=self.charts(),
                tables=(self.table(),) if self.others else (),
            ),
            Section(
                "Working",
                ("The equations, at the moment of the highest jet.",),
                steps=self._steps(),
            ),
        )
        warnings = (*run.warnings, *(fit.warnings if fit else ()))
        return Report("Heron's fountain", subtitle, sections, warnings, citations(HERON, OURS))

    def table(self) -> Table:
        rows = tuple(
            (name, f"{run.duration:.1f}", LENGTH.number(run.peak_height, 4), _ending(run))
            for name, run in {"This run": self.run, **self.others}.items()
        )
        swept = self.study.sweep.of
        title = "Runs" if swept == "none" else f"Sweep: {SWEEPS[swept]}"
        return Table(title, ("Run", "Lasts (s)", LENGTH.label("Peak"), "End"), rows, (0, 3))

    def _chart(self, title: str, quantity: Quantity, columns: dict[str, str]) -> Chart:
        is_jet, series = "jet" in columns, []
        for place, (name, run) in enumerate([*self.others.items(), ("", self.run)]):
            # A sweep's run that is this run lies under it, so it takes its colour in the legend.
            is_this = run.apparatus == self.run.apparatus
            ink: Ink = "muted" if name == "Pinned" else "accent" if is_this else place + 1
            for second, (column, own_name) in enumerate(columns.items()):
                # The other runs are named once, on the jet's chart.
                label = name * is_jet if name else own_name * (is_jet or len(columns) > 1)
                values = getattr(run.series, column)
                width = 1.2 if name else 2.2
                series.append(Series(run.series.time, values, label, ink, width, bool(second)))
        markers = []
        if is_jet and (measured := self.study.measurement):
            every = slice(None, None, len(measured.times) // _MOST_POINTS_DRAWN + 1)
            times = as_array(measured.times[every]) - measured.start
            markers.append(Markers(times, as_array(measured.heights[every]), "Measured", "text"))
        ends = [each.x[-1] for each in series] + [each.x[-1] for each in markers]
        time = Axis("Time", SECONDS if max(ends) < _LONGEST_IN_SECONDS else HOURS)
        return Chart(
            time,
            Axis(title.removesuffix("s"), quantity),
            tuple(series),
            tuple(markers),
            title=title,
        )

    def _steps(self) -> tuple[Step, ...]:
        built, run = self.study.apparatus, self.run
        now = run.at(float(run.series.time[run.series.jet.argmax()]))
        shrunk = built.area * now.level_b - built.area_c * (built.fill - now.level_c)
        air, weight = built.air_volume, f"({built.density:g}·9.81)"
        exit_share = int(not built.as_published)
        speed_up = (built.bore_2 / built.outlet) ** 2
        steps = [
            Step(
                f"Air pressure at {SECONDS.text(now.time)}",
                "p = P₀·((V₀/V)^γ − 1), with dV/dt = a₂·v₂ − a₁·v₁",
                f"101325·(({air:.6g}/{air - shrunk:.6g})^{built.exponent:g} − 1)",
                SMALL_PRESSURE.text(now.pressure, 3),
                HERON,
            )
        ]
        pipes = (
            ("L₁ − h₁ − p/ρg", f"{built.l1:g} − {now.level_b:.5g} − {now.pressure:.5g}/{weight}",
             built.l1 / built.diameter, exit_share, now.speed_1),
            ("p/ρg + h₂ − L₂", f"{now.pressure:.5g}/{weight} + {now.level_c:.5g} − {built.l2:g}",
             built.l2 / built.bore_2, exit_share + speed_up**2 - 1, now.speed_2),
        )  # fmt: skip
        for number, (pipe, reynolds) in enumerate(zip(pipes, run.reynolds(now), strict=True), 1):
            head, numbers, slenderness, leaving, speed = pipe
            kind = regime(reynolds)
            if reynolds > 0:
                factor = 64 / reynolds if kind == "laminar" else blasius(reynolds)[0]
                friction = f"{factor:.5g}·{slenderness:.5g}"
                numbers += f" = ({friction} + {built.minor_loss:g} + {leaving:.5g})·v²/2g"
            title = f"Pipe {number}: {kind}, at Re {reynolds:.0f}"
            formula = f"{head} = (f·L/d + K + e)·v²/2g, where e is the energy that leaves"
            source = HERON if built.as_published else OURS
            steps.append(Step(title, formula, numbers, VELOCITY.text(speed, 3), source))
        outlet = f"{now.speed_2 * speed_up:.5g}²/(2·9.81)"
        return (*steps, Step("Jet", "v²/2g at the outlet", outlet, LENGTH.text(now.jet, 4), HERON))


def _ending(run: Run) -> str:
    return _ENDS[run.ended] if run.has_jet else "no jet"
