import json
import os
import sys
import tempfile

from ui.bootstrap import ensure_dependencies


def main():
    ensure_dependencies(["-m", "tests.benchmarks", *sys.argv[1:]], ("test",))
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(QT_QPA_PLATFORM="offscreen", FOUNTAINSTUDIO_HOME=home)
        from PySide6.QtWidgets import QApplication

        from .measures import MEASURES

        _app = QApplication([])
        figures = [figure for measure in MEASURES for figure in measure()]
    if "--json" in sys.argv:
        print(json.dumps({"figures": [figure._asdict() for figure in figures]}))
        return
    for name, value, unit, most in figures:
        verdict = "" if most is None else f"{'within' if value <= most else 'MISSES'} {most:g}"
        print(f"{name:<52}{value:>9.3g} {unit:<4}{verdict}")


main()
