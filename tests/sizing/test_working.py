"""Each step's numbers, redone as on a pocket calculator, give the result printed beside them."""

import math
import re

import pytest

from fountainstudio.sizing.fountain import JetGroup
from tests.builders import held, upb

from .cases import LINE, TALL, calculate

UNITS = {"L/s": 1e-3, "m³/h": 1 / 3600, "mm": 1e-3, "bar": 1e5, "kW": 1e3, "%": 0.01}
NAMES = {
    "pi": math.pi,
    "sqrt": math.sqrt,
    "log": math.log10,
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "tan": lambda degrees: math.tan(math.radians(degrees)),
}
SIGNS = {"·": "*", "−": "-", "²": "**2", "³": "**3", "^": "**", "π": "pi", "√": "sqrt"}


def evaluate(numbers, **more):
    text = re.sub(r"sin²([\d.]+)°", r"sin(\1)²", numbers).replace("√f", "√(f)")
    text = re.sub(r"tan ([\d.]+)°", r"tan(\1)", text).translate(str.maketrans(SIGNS))
    return eval(text, {"__builtins__": {}}, NAMES | more)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("jet", {}),
        ("jet", {"given": "head", "nozzle": "short-pipe"}),
        ("fountain", {}),
        ("fountain", {**LINE, "material": "steel", "reach": 3, "more_groups": (TALL,)}),
        ("fountain", {"more_groups": (JetGroup(**{**vars(TALL), "mu": 0.95}),)}),
        ("pump", {"suction_head": -1.5}),
        ("show_pump", {"project": upb(J1=held(2.0)), "pumps": upb().equipment.pumps}),
        ("rotary", {"volumetric_efficiency": 0.9, "mechanical_efficiency": 0.8}),
        ("rotary", {"given": "flow", "volumetric_efficiency": 0.9}),
        ("irrigation", {"lift": 10, "local": "fittings", "mechanical_efficiency": 0.7}),
        ("irrigation", {"area": 1, "velocity": 0.02}),
        ("storage", {"minor_loss": 5, "volumes": (3, 0, 2)}),
    ],
)
def test_the_numbers_give_the_result(name, changes):
    calculation = calculate(name, **changes)
    assert calculation.steps
    assert calculation.sources
    for step in calculation.steps:
        assert step.source
        if step.numbers == "a vertical jet":
            continue
        digits, unit = re.search(r"(-?\d[\d.e+-]*) ?([^\s,]*)", step.result).groups()
        size = 3.6e6 if unit == "kWh" and step.formula.startswith(("E =", "E₀")) else 1
        size = UNITS.get(unit, 1 if "3.6e6" in step.numbers else size)
        shown = float(digits) * size
        slack = 0.6 * size * 10 ** -len(digits.partition(".")[2])
        if "√f" in step.numbers:
            redone = evaluate(step.numbers, f=shown) ** -2
        elif "H₀" in step.numbers:
            redone, shown = _on_the_curve(calculation, step.numbers, shown)
        else:
            redone = evaluate(step.numbers)
        assert redone == pytest.approx(shown, rel=3e-4, abs=slack), step


def _on_the_curve(calculation, numbers, shown):
    table = calculation.tables[0]
    curve = table.picks[table.chosen].pump.head.data
    left, _, right = numbers.replace("H₀", "H").partition(" = ")
    return float(evaluate(left, H=curve, ω=shown)), float(right) if right else shown
