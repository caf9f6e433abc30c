"""Sizes past which input is refused, before any memory is spent on it."""

MOST_JETS = 5000
LONGEST_SHOW_MS = 4 * 3600 * 1000
MOST_JET_FRAMES = 100_000_000
HIGHEST_JET_M = 300.0
LARGEST_FILE_BYTES = 200_000_000
