"""Times the program: `python -m tests.benchmarks [--json] [MEASURE ...]`."""

import argparse
import json
import os
import sys
import tempfile
from importlib import import_module

from ui.bootstrap import ensure_dependencies

# Each is a module here, with a function of the same name.
MEASURES = (
    *("solver", "scaling", "editing", "stalls", "footprint"),
    *("preview", "plan", "live", "wind", "heron", "beats", "tracing"),
)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks")
    parser.add_argument("measures", nargs="*", metavar="MEASURE", help=", ".join(MEASURES))
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    arguments = parser.parse_args()
    if unknown := set(arguments.measures) - set(MEASURES):
        parser.error(f"there is no measure named {min(unknown)}")
    ensure_dependencies(["-m", "tests.benchmarks", *sys.argv[1:]], ("test",))
    figures = []
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(QT_QPA_PLATFORM="offscreen", FOUNTAINSTUDIO_HOME=home)
        from ui.shell.start import application

        with application():
            for name in arguments.measures or MEASURES:
                for figure in getattr(import_module(f"tests.benchmarks.{name}"), name)():
                    figures.append(figure._asdict() | {"verdict": figure.verdict})
                    if not arguments.json:
                        value = f"{figure.value:>9.4g} {figure.unit:<4}"
                        print(f"{figure.name:<62}{value}{figure.verdict}", flush=True)
    if arguments.json:
        print(json.dumps({"figures": figures}))


main()
