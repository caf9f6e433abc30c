"""The program's entry: run a command, or open the window."""

import argparse
import sys
from collections.abc import Sequence

from fountainstudio import units
from fountainstudio.errors import FountainError
from fountainstudio.files.sources import DEFAULT_SHOW

from . import display
from .cli import check, console
from .cli.answer import Answer
from .cli.parser import parse

BAD_INPUT = 2
INTERNAL_ERROR = 3
INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    console.spell_out_missing_symbols()
    try:
        return _run(list(sys.argv[1:] if argv is None else argv))
    except FountainError as error:
        console.tell(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        console.tell("Interrupted.")
        return INTERRUPTED
    except Exception as error:
        from fountainstudio.files.incidents import record

        console.tell(str(record(error)))
        return INTERNAL_ERROR


def _run(argv: list[str]) -> int:
    try:
        arguments = parse(argv)
    except SystemExit:  # How argparse ends --help and --version.
        console.write("")
        return 0
    if arguments.run is None:
        if not arguments.json:
            missing = display.missing_for_window()
            if missing is None:
                return _open_window(arguments)
            console.tell(missing + "\n")
        arguments.run, arguments.show = check.run, arguments.show or DEFAULT_SHOW
        arguments.level, arguments.wind, arguments.wind_steps = None, None, False
    return _answer(arguments)


def _open_window(arguments: argparse.Namespace) -> int:
    from .shell.start import run_window

    return run_window(arguments.show, arguments.installation)


def _answer(arguments: argparse.Namespace) -> int:
    before = units.system()
    units.use_system("metric" if arguments.json else arguments.units)
    try:
        answer: Answer = arguments.run(arguments)
        console.write((answer.as_json() if arguments.json else answer.text) + "\n")
    finally:
        units.use_system(before)
    return 0 if answer.is_yes else 1
