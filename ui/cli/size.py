"""Size a jet, a fountain, a pump, a rotary pump, an irrigation main or water storage."""

import argparse
from typing import Any

from fountainstudio.errors import FountainError
from fountainstudio.files.catalogues import catalogue_at_hand
from fountainstudio.params import params_of
from fountainstudio.sizing.base import Calculator, Context
from fountainstudio.sizing.inputs import CALCULATORS
from fountainstudio.sizing.pump import PumpSizing
from fountainstudio.sizing.show_pump import ShowPumpSizing

from . import declared, options, reporting
from .answer import Answer


def add_arguments(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(metavar="WHAT", required=True)
    for name, calculator in CALCULATORS.items():
        if calculator is ShowPumpSizing:
            continue
        own = kinds.add_parser(name, help=calculator.summary, description=calculator.summary)
        own.set_defaults(calculator=calculator, show=None, installation=None)
        declared.add_flags(own, calculator, require=calculator is not PumpSizing)
        if calculator is PumpSizing:
            own.add_argument(
                "--show", metavar="SHOW", help="in place of a duty: rank for this show"
            )
            own.add_argument("--installation", metavar="SHOW", help="whose jets play a table")
        reporting.add_arguments(own)


def run(arguments: argparse.Namespace) -> Answer:
    project = None
    with declared.naming_flags():
        inputs: Any
        if arguments.show is None:
            if arguments.installation:
                raise FountainError("--installation goes with --show, which was not given.")
            calculator: type[Calculator] = arguments.calculator
            inputs = calculator.from_flags(declared.given_values(arguments, calculator))
        elif vars(arguments).keys() & params_of(PumpSizing).keys():
            raise FountainError("Give either --show, or a duty with --flow and --head, not both.")
        else:
            project, inputs = (
                options.load_show(arguments.show, arguments.installation),
                ShowPumpSizing(),
            )
        context = Context(catalogue_at_hand(project.equipment if project else None), project)
        calculation = inputs.calculate(context)
    report = calculation.report(project.name if project else "")
    return Answer(calculation.as_dict(), reporting.deliver(report, arguments), calculation.is_yes)
