"""What every calculator has. Its form, flags, JSON and report all come from this declaration."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple, Self

from .. import params
from ..equipment.catalogue import Catalogue
from ..errors import FieldError
from ..progress import Progress
from ..report import Picture, Report, Section, Step, Table
from ..show.production import Production
from ..sources import citations
from ..units import PLAIN, Quantity

IN_SI = "Numbers are in SI, unless stated."


def si(value: float) -> str:
    """A number as the working shows it."""
    return f"{value:.5g}"


def fine(value: float) -> str:
    """For the terms of a difference, which loses their leading digits."""
    return f"{value:.7g}"


def require_one_of(given: Mapping[str, Any], *names: str) -> None:
    if sum(name in given for name in names) != 1:
        flags = " or ".join(names)
        raise FieldError(names[0], f"Give either {flags}, and not both.")


def tariff_field() -> Any:
    return params.number("Price of a kWh", PLAIN, 0, 1e6, default=0.25)


class Figure(NamedTuple):
    """One result, in stored units."""

    key: str
    """In JSON, where the value is in the unit that the key ends in."""
    label: str
    value: float
    quantity: Quantity = PLAIN
    key_unit: float | None = None
    """The size of the key's unit, where that is not the quantity's metric one."""

    @property
    def text(self) -> str:
        return self.quantity.text(self.value)

    @property
    def in_key_unit(self) -> float:
        return self.value / (self.key_unit or self.quantity.metric.size)


class Context(NamedTuple):
    """What a calculator may draw on besides its inputs."""

    catalogue: Catalogue
    """All the equipment at hand."""
    production: Production | None = None
    progress: Progress | None = None


@dataclass(frozen=True, kw_only=True)
class Calculation:
    inputs: "Calculator"
    figures: tuple[Figure, ...]
    steps: tuple[Step, ...]
    pictures: tuple[Picture, ...]
    tables: tuple[Table, ...] = ()
    warnings: tuple[str, ...] = ()
    equipment_sources: tuple[str, ...] = ()
    verdict: str = ""
    """One sentence, where the calculator answers a question such as "which pump?"."""
    is_yes: bool = True
    lists: Mapping[str, Any] = field(default_factory=dict)
    """JSON values that are not single figures."""

    @property
    def sources(self) -> tuple[str, ...]:
        return citations(*(step.source for step in self.steps)) + self.equipment_sources

    def as_dict(self) -> dict[str, Any]:
        figures = {figure.key: figure.in_key_unit for figure in self.figures}
        return {**figures, **self.lists, "warnings": list(self.warnings)}

    def report(self, subtitle: str = "") -> Report:
        results = tuple((figure.label, figure.text) for figure in self.figures)
        verdict = (self.verdict,) if self.verdict else ()
        sections = (
            Section("Inputs", (self.inputs.summary,), self.inputs.facts()),
            Section("Results", verdict, results, pictures=self.pictures, tables=self.tables),
            Section("Working", (IN_SI,), steps=self.steps),
        )
        return Report(self.inputs.title, subtitle, sections, self.warnings, self.sources)


@dataclass(frozen=True, kw_only=True)
class Calculator(params.Record):
    """A calculator is the record of its inputs. A field's name is its flag, in its metric unit.

    A field without a default is a required flag. The window opens on `example`.
    """

    title: ClassVar[str]
    summary: ClassVar[str]

    @classmethod
    def example(cls) -> Self:
        raise NotImplementedError

    @classmethod
    def from_flags(cls, given: Mapping[str, Any]) -> Self:
        """From the values that a command line or a script gave, in stored units."""
        inputs = cls(**{**cls.implied_choices(given), **given})
        if name := min(inputs.unused_fields() & given.keys(), default=None):
            label = params.params_of(cls)[name].label
            raise FieldError(name, f"{label} has no effect with the other inputs. Leave it out.")
        return inputs

    @classmethod
    def implied_choices(cls, given: Mapping[str, Any]) -> dict[str, str]:
        """The choices that a form asks for, and that flags make by being there."""
        return {}

    def calculate(self, context: Context) -> Calculation:
        """Raises FieldError for inputs that are each in range but together impossible."""
        raise NotImplementedError

    def unused_fields(self) -> frozenset[str]:
        """Those that the present choices leave out. Forms hide them, and reports skip them."""
        return frozenset()

    def facts(self) -> tuple[tuple[str, str], ...]:
        unused = self.unused_fields()
        return tuple(
            (param.label, param.describe(getattr(self, name)))
            for name, param in params.params_of(type(self)).items()
            if name not in unused
        )
