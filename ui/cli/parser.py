"""Which commands there are, and what a command line asks for."""

import argparse
import difflib
import os
import re
from collections.abc import Callable
from importlib import import_module
from itertools import pairwise
from typing import Any, NoReturn

from fountainstudio import __version__
from fountainstudio.errors import FountainError
from fountainstudio.files.sources import EXAMPLE_PREFIX, EXAMPLES

from . import options

# Each is a module here with `add_arguments(parser)` and `run(arguments) -> Answer`.
# Only the module of the command that runs is imported.
COMMANDS = {
    "check": "find a show's problems, energy and cost",
    "duty": "give one pump's duty point for a speed or a height",
    "heron": "simulate Heron's fountain",
    "size": "size a jet, fountain, pump, rotary pump, irrigation or storage",
    "repair": "make a show feasible with the smallest change",
    "export": "write a show in another format",
    "play": "send a show to the fountain over sACN or Art-Net",
    "beats": "find the tempo and beats of a piece of music",
    "fit": "fit a curve to a pump's table",
}

_PROGRAM = "fountainstudio"
_EXIT_STATUS = "exit status: 0 done; 1 done, and the answer is no; 2 bad input"
_OPTIONS_WITH_VALUE = ("--units", "--installation")


class Parser(argparse.ArgumentParser):
    """Takes --json and --units, as do the parsers of its subcommands, and raises on bad input."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, **settings)
        # A subcommand's default would overwrite what was given ahead of it.
        output = self.add_argument_group("output", argument_default=argparse.SUPPRESS)
        output.add_argument("--json", action="store_true", help="print one JSON object")
        output.add_argument(
            "--units", choices=("metric", "us"), help="of readable output (default: metric)"
        )

    def error(self, message: str) -> NoReturn:
        raise FountainError(f"{self.prog}: {message.rstrip('.')}. See `{self.prog} --help`.")


def parse(argv: list[str]) -> argparse.Namespace:
    """The arguments. Their `run` is the command's function, or None for the window."""
    argv = _with_negative_values_attached(argv)
    index = _first_word(argv)
    if index is None or argv[index] not in COMMANDS:
        if index is not None:
            _require_show(argv[index])
        arguments = _window_parser().parse_args(argv, _defaults(None))
        if arguments.installation is not None:
            _require_show(arguments.installation)
        return arguments
    name = argv.pop(index)
    command = import_module(f".{name}", __package__)
    parser = Parser(prog=f"{_PROGRAM} {name}", description=command.__doc__, epilog=_EXIT_STATUS)
    command.add_arguments(parser)
    return parser.parse_args(argv, _defaults(command.run))


def _defaults(run: Callable[..., Any] | None) -> argparse.Namespace:
    return argparse.Namespace(run=run, json=False, units="metric")


def _window_parser() -> Parser:
    commands = "\n".join(f"  {name:<10}{summary}" for name, summary in COMMANDS.items())
    parser = Parser(
        prog=_PROGRAM,
        usage="%(prog)s [SHOW] [options]\n       %(prog)s COMMAND ... [options]",
        description="Choreograph fountains, and check that the pumps can play them.\n"
        f"With no command, the window opens.\n\ncommands, each with its own --help:\n{commands}",
        epilog=_EXIT_STATUS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    options.add_show(parser, is_optional=True)
    parser.add_argument("--version", action="version", version=f"Fountain Studio {__version__}")
    return parser


def _first_word(argv: list[str]) -> int | None:
    for index, (before, word) in enumerate(pairwise(["", *argv])):
        if not word.startswith("-") and before not in _OPTIONS_WITH_VALUE:
            return index
    return None


def _with_negative_values_attached(argv: list[str]) -> list[str]:
    """argparse takes -1,5 and -1e3 for options, and would report a missing value."""
    joined: list[str] = []
    for word in argv:
        if joined and re.fullmatch(r"--[\w-]+", joined[-1]) and re.match(r"-[\d.,]|-inf", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _require_show(word: str) -> None:
    """A slip of the hand must not open a window."""
    if word.lower().startswith(EXAMPLE_PREFIX):
        if word[len(EXAMPLE_PREFIX) :].lower() in EXAMPLES:
            return
    elif os.path.isfile(word):  # noqa: PTH113 (Path.is_file raises for an overlong name)
        return
    examples = [EXAMPLE_PREFIX + name for name in EXAMPLES]
    guesses = [each for each in examples if each == EXAMPLE_PREFIX + word.lower()]
    guesses += difflib.get_close_matches(word.lower(), [*COMMANDS, *examples], 1)
    raise FountainError(
        f"There is no command, file or example named “{word}”. "
        + (f"Did you mean “{guesses[0]}”? " if guesses else "")
        + f"The commands are {', '.join(COMMANDS)}. The examples are {', '.join(examples)}."
    )
