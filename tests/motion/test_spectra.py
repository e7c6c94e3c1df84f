import numpy as np
import pytest
from scipy.signal import lsim

from silofit.errors import InputError
from silofit.motion.record import Record
from silofit.motion.spectra import oscillator_response, response_spectrum_g


def test_el_centro_gives_chopras_displacements(el_centro):
    periods_s = np.array([0.5, 1, 2])
    inches = response_spectrum_g(el_centro, periods_s, 0.02) * 9.80665 * (periods_s / 2 / np.pi) ** 2 / 0.0254
    assert inches == pytest.approx([2.67, 5.97, 7.47], abs=0.006)


@pytest.mark.parametrize(("period_s", "damping"), [(0.3, 0.05), (1.0, 0.0), (6.0, 0.3)])
def test_history_equals_a_state_space_solution(period_s, damping):
    ground = np.random.default_rng(3).normal(size=400)
    omega = 2 * np.pi / period_s
    _, expected, _ = lsim(([omega**2], [1, 2 * damping * omega, omega**2]), ground, np.arange(400) * 0.01)
    response, _ = oscillator_response(ground, 0.01, period_s, damping)
    np.testing.assert_allclose(response[:400], expected, atol=1e-9)


@pytest.mark.parametrize("period_s", [0.03, 0.07, 1.0])
def test_sudden_load_overshoots_as_theory_says_even_between_samples(period_s):
    overshoot = 1 + np.exp(-np.pi * 0.05 / np.sqrt(1 - 0.05**2))
    step = Record("step", 0.02, np.ones(500))
    assert response_spectrum_g(step, period_s) == pytest.approx(overshoot, rel=0.005)


def test_peak_after_the_end_of_a_pulse_is_found():
    pulse = Record("pulse", 0.01, np.array([0.0, 1.0, 0.0]))
    assert response_spectrum_g(pulse, 4.0, 0.0) == pytest.approx(0.01 * 2 * np.pi / 4, rel=1e-3)


def test_stiff_oscillators_follow_the_ground(el_centro):
    assert response_spectrum_g(el_centro, [0, 1e-4, 0.005]) == pytest.approx(el_centro.pga_g, rel=0.01)


@pytest.mark.parametrize(("period_s", "damping"), [(-1, 0.05), (np.nan, 0.05), (1, 5), (1, -0.1)])
def test_bad_oscillators(el_centro, period_s, damping):
    with pytest.raises(InputError):
        response_spectrum_g(el_centro, [period_s], damping)
