import os

import pytest
from hypothesis import settings

from fountainstudio import units
from tests.speakers import no_device

os.environ["QT_QPA_PLATFORM"] = "offscreen"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _private_user_data(tmp_path_factory, monkeypatch):
    """No test sees the real user's settings, or another test's units, or makes a sound."""
    monkeypatch.setattr("fountainstudio.music.player.open_device", no_device)
    monkeypatch.setenv("FOUNTAINSTUDIO_HOME", str(tmp_path_factory.mktemp("home")))
    yield
    units.use_system("metric")
