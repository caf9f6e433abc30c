"""Where the user's settings and own catalogue are kept."""

import os
from pathlib import Path

import platformdirs


def user_folder() -> Path:
    """FOUNTAINSTUDIO_HOME moves it, for a portable copy or a second profile."""
    chosen = os.environ.get("FOUNTAINSTUDIO_HOME")
    return (
        Path(chosen) if chosen else platformdirs.user_data_path("FountainStudio", appauthor=False)
    )
