"""Start Fountain Studio from a checkout: `python main.py [ARGS]`."""

import sys

# This file keeps to syntax that any Python can read, so that an old one reaches the message.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.stderr.write("Fountain Studio needs Python 3.11 or later, and this is Python ")
    sys.stderr.write(sys.version.split()[0] + ". Get it from https://www.python.org/downloads/\n")
    sys.exit(2)

if __name__ == "__main__":
    from ui.bootstrap import ensure_dependencies

    ensure_dependencies([__file__] + sys.argv[1:])  # noqa: RUF005

    from ui.app import main

    sys.exit(main(sys.argv[1:]))
