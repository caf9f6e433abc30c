"""Speed figures. Run `python -m tests.benchmarks`."""
