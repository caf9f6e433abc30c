import pytest

from fountainstudio.control import output, restarts
from tests.control.receiver import Receiver, SkippingClock


@pytest.fixture
def receiver():
    with Receiver() as receiver:
        yield receiver


@pytest.fixture
def clock(receiver, monkeypatch):
    clock = SkippingClock(receiver)
    for module in (output, restarts):
        monkeypatch.setattr(module, "time", clock)
    return clock
