import pytest

import fountainstudio


@pytest.fixture(scope="package")
def upb():
    return fountainstudio.load("example:upb")


@pytest.fixture(scope="package")
def truth(upb):
    return fountainstudio.check(upb)
