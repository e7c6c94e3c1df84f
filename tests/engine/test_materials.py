import numpy as np
import pytest

from silofit.engine.concrete_law import RotatingCrackConcrete
from silofit.engine.materials import FillMaterial
from silofit.engine.shell_sections import ReinforcedSection


@pytest.mark.parametrize("phi_deg", [20, 28, 40])
def test_the_cone_passes_through_mohr_coulomb_in_triaxial_compression(phi_deg):
    fill = FillMaterial("drucker-prager", 20e6, 0.2, phi_deg, 3e3)
    passive = np.tan(np.radians(45 + phi_deg / 2)) ** 2
    for stress in (
        -np.array([50e3, 50e3, 50e3 * passive + 6e3 * np.sqrt(passive)]),
        np.full(3, fill.apex_pa),
    ):
        cone = np.linalg.norm(stress - stress.mean()) + fill.drucker_prager_slope * stress.sum()
        assert cone == pytest.approx(np.sqrt(2 / 3) * fill.drucker_prager_yield_pa)


def test_the_concrete_peaks_at_its_strengths_and_falls_as_gb50010_says():
    """By hand from the code's tabulated parameters for 20 and 2.0 MPa."""
    concrete = RotatingCrackConcrete(30e9, 20e6, 2e6)
    # The element is as long as leaves the code's curve unstretched, which is at a fifth of its peak here.
    spent = max(np.roots([0.74, -2 * 0.74 - 4, 0.74]))
    compression, tension = (
        concrete.compression(concrete.spent_shortening_m / (spent - 1) / 1470e-6),
        concrete.tension,
    )
    assert compression.strain[np.argmax(compression.stress_pa)] == pytest.approx(1470e-6, rel=0.002)
    assert np.interp(2940e-6, compression.strain, compression.stress_pa) == pytest.approx(
        40e6 / 2.74, rel=0.01
    )
    assert np.interp(190e-6, tension.strain, tension.stress_pa) == pytest.approx(4e6 / 3.25, rel=0.005)
    assert (compression.stress_pa.max(), tension.stress_pa.max()) == pytest.approx((20e6, 2e6))


def test_damage_never_heals_for_any_concrete():
    random = np.random.default_rng(1)
    for _ in range(300):
        modulus, strength = random.uniform(1e9, 250e9), random.uniform(5e6, 150e6)
        concrete = RotatingCrackConcrete(modulus, strength, random.uniform(0.2e6, 5e6))
        for curve in (concrete.tension, concrete.compression(random.uniform(0.01, 10))):
            unloading = curve.stress_pa[1:] / (curve.strain - curve.residual_strain)[1:]
            assert (np.diff(curve.strain) > 0).all()
            assert unloading[0] == pytest.approx(modulus)
            assert (np.diff(unloading) <= 1e-9 * modulus).all()
            assert (np.diff(curve.residual_strain) >= -1e-12).all()


@pytest.mark.parametrize("cover_m", [0.001, 0.04, 0.109])
def test_layers_keep_the_thickness_and_the_steel(cover_m):
    layers = ReinforcedSection(0.22, 30e9, 0.2, None, None, cover_m, 0.04, 0.02).layers
    totals = {name: sum(x.thickness_m for x in layers if x.material == name) for name in ("hoop", "vertical")}
    assert sum(layer.thickness_m for layer in layers) == pytest.approx(0.22)
    assert totals == pytest.approx({"hoop": 0.0088, "vertical": 0.0044})
    assert layers == layers[::-1]
