import numpy as np
import pytest

from silofit.engine.sway import sway_modes


def pair(mass_share, turn_deg):
    cosine, sine = np.cos(np.radians(turn_deg)), np.sin(np.radians(turn_deg))
    return np.sqrt(mass_share) * np.array([[cosine, sine], [-sine, cosine]])


def frequency_rad_s(participation, circular):
    return 2 * np.pi * sway_modes(np.vstack(participation)).frequency_hz(np.square(circular))


@pytest.mark.parametrize("turn_deg", [0, 20, 45, 90, 135])
def test_twins_are_found_however_they_are_mixed(turn_deg):
    """At 45° each has less mass along x than a higher mode has."""
    modes = [[0.0, 0.0], pair(0.5, turn_deg), pair(0.3, 0)]
    assert frequency_rad_s(modes, [1.0, 10, 10, 30, 30]) == pytest.approx(10)


@pytest.mark.parametrize(("turn_deg", "expected"), [(0, 8), (90, 10), (45, (0.5 / 64 + 0.5 / 100) ** -0.5)])
def test_parted_twins_count_by_their_mass_along_x(turn_deg, expected):
    assert frequency_rad_s([pair(0.7, turn_deg)], [8.0, 10]) == pytest.approx(expected)


def test_the_search_goes_on_while_a_twin_or_much_mass_is_missing():
    assert sway_modes(pair(0.7, 30)).are_sure
    assert not sway_modes(pair(0.7, 30)[:1]).are_sure
    assert not sway_modes(np.array([[0.1], [-0.6]])).are_sure
