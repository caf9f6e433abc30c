"""The tests, laid out like the source. Run them with `python -m tests`."""
