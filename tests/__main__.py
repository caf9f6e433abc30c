"""Run the tests: `python -m tests [pytest arguments]`."""

import sys

import main  # noqa: F401  (stops an old Python with a clear message)
from ui.bootstrap import ensure_dependencies

if __name__ == "__main__":
    ensure_dependencies(["-m", "tests"] + sys.argv[1:], extras=["test"])  # noqa: RUF005

    import pytest

    sys.exit(
        pytest.main(["-n", "auto", "--maxprocesses", "4", "--dist", "loadfile", *sys.argv[1:]])
    )
