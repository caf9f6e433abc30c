import math

import numpy as np
import pytest
from pytest import approx

from fountainstudio.errors import FieldError
from fountainstudio.hydraulics.friction import friction_factor, pipe_loss
from fountainstudio.show.circuits import Pipe


def colebrook(reynolds, roughness):
    x = 7.0
    for _ in range(50):
        x = -2 * math.log10(roughness / 3.7 + 2.51 * x / reynolds)
    return x**-2


@pytest.mark.parametrize("reynolds", [1, 500, 1999, 2000])
def test_laminar_flow_ignores_roughness(reynolds):
    assert friction_factor(np.array(reynolds), 0.01) == approx(64 / reynolds)


@pytest.mark.parametrize("reynolds", [4000, 4001, 1e5, 1e7])
@pytest.mark.parametrize("roughness", [0, 1e-4, 1e-3])
def test_turbulent_flow_is_swamee_jain_and_close_to_colebrook(reynolds, roughness):
    factor = friction_factor(np.array(reynolds), roughness)
    assert factor == approx(0.25 / math.log10(roughness / 3.7 + 5.74 / reynolds**0.9) ** 2)
    assert factor == approx(colebrook(reynolds, roughness), rel=0.02)


@pytest.mark.parametrize("change", [2000, 4000])
def test_no_jump_where_the_regime_changes(change):
    below, above = friction_factor(np.array([change - 1e-3, change + 1e-3]), 1e-3)
    assert below == approx(above, rel=1e-5)


def test_laminar_loss_is_hagen_poiseuille():
    expected = 128 * 1e-6 * 10 * 1e-5 / (9.81 * math.pi * 0.02**4)
    assert pipe_loss(np.array(1e-5), 0.02, 10, 1e-5, 1e-6) == approx(expected)


def test_loss_rises_from_nothing_through_all_regimes():
    losses = pipe_loss(np.linspace(0, 2e-4, 500), 0.02, 10, 1e-5, 1e-6)
    assert losses[0] == 0 and np.all(np.diff(losses) > 0)


def test_minor_losses_are_velocity_heads():
    two_metres_a_second = np.array(2 * math.pi * 0.05**2)
    assert pipe_loss(two_metres_a_second, 0.1, 0, 0, 1e-6, 3) == approx(3 * 4 / 19.62)


def test_roughness_that_would_fill_the_bore_is_refused():
    with pytest.raises(FieldError, match="half the bore"):
        Pipe(diameter=0.001, length=1, roughness=0.0037)
