"""What a report says, apart from how it is printed. All text is plain, in the units on show."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from .chart import Chart, Ink
from .hydraulics.numeric import Array


class Step(NamedTuple):
    """One line of working, such as ("Flow", "Q = A·v", "0.000113 m² · 7.89 m/s", "0.892 L/s")."""

    title: str
    formula: str
    numbers: str
    """The formula's right side with the numbers put in, in SI, so that it can be redone by hand."""
    result: str
    source: str = ""


@dataclass(frozen=True)
class Table:
    title: str
    headings: tuple[str, ...]
    """With their units, so that the cells are bare numbers."""
    rows: tuple[tuple[str, ...], ...]
    text_columns: tuple[int, ...] = (0,)
    """The others hold numbers."""


@dataclass(frozen=True, eq=False)
class Outline:
    """A line through points, or a filled shape."""

    x: Array
    y: Array
    ink: Ink = "text"
    opacity: float = 0.0
    """Of the fill."""
    dashed: bool = False
    stroked: bool = True
    dots: bool = False
    """The points alone, with no line."""


class Caption(NamedTuple):
    x: float
    y: float
    text: str
    align: Literal["left", "centre", "right"] = "centre"


@dataclass(frozen=True, eq=False)
class Drawing:
    """A picture to scale, in metres, with y upwards."""

    title: str
    outlines: tuple[Outline, ...]
    captions: tuple[Caption, ...] = ()
    captions_outside: bool = False
    """Captions stand beside the outlines, and need room of their own."""


Picture = Chart | Drawing


@dataclass(frozen=True)
class Section:
    """Whatever it has is printed in this order."""

    heading: str
    paragraphs: tuple[str, ...] = ()
    facts: tuple[tuple[str, str], ...] = ()
    """Labels with their values."""
    steps: tuple[Step, ...] = ()
    pictures: tuple[Picture, ...] = ()
    tables: tuple[Table, ...] = ()


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    sections: tuple[Section, ...]
    warnings: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()
