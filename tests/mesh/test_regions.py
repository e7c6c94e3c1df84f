"""Every stage takes the sector, supports, rings and meridians from the mesh."""

import numpy as np
import pytest

from silofit.mesh.build import mesh_of
from silofit.mesh.elements import check_mesh
from silofit.mesh.regions import ABSENT
from silofit.mesh.sector import Sector
from silofit.mesh.silo_mesh import name_regions
from silofit.report.figures.wall_pressures import unrolled
from silofit.simulation import simulate
from silofit.simulation.structure import assemble
from silofit.verification.silos import paper_analysis
from silofit.verification.suite import strong_el_centro
from tests.mesh.whole import mirrored

ANALYSIS = paper_analysis("explicit", mesh="coarse", pga_g=0.3)


@pytest.fixture(scope="module")
def half():
    return mesh_of(ANALYSIS)


def test_a_half_and_a_whole_name_their_own_regions(half):
    whole = mirrored(half)
    check_mesh(whole, ANALYSIS.model.geometry)
    assert (half.sector, whole.sector) == (Sector.HALF, Sector.WHOLE)
    assert half.angles_deg.tolist() == [22.5 * step for step in range(9)]
    assert whole.angles_deg.tolist() == [22.5 * step for step in range(16)]
    assert (len(half.support_nodes), len(whole.support_nodes), len(whole.symmetry_nodes)) == (9, 16, 0)
    for part, rings in whole.rings.items():
        x, y, z = np.moveaxis(whole.points_m[rings], 2, 0)
        np.testing.assert_allclose(
            (x + 1j * y) / x[:, :1], np.exp(1j * np.radians([whole.angles_deg] * len(x))), atol=1e-6
        )
        assert np.ptp(z, axis=1).max() < 1e-9
        hoop_edges = set(zip(rings.flat, np.roll(rings, -1, axis=1).flat, strict=True))
        assert {tuple(edge) for edge in whole.shells[part][:, :2]} <= hoop_edges


def test_only_the_ground_holds_a_whole_silo(half):
    assembly = assemble(ANALYSIS, mirrored(half))
    assert np.flatnonzero(assembly.base.fixed.any(axis=1)).tolist() == assembly.base.nodes.tolist()


@pytest.mark.parametrize(
    ("engine", "duration_s"), [("explicit", 3), pytest.param("opensees", 0.3, marks=pytest.mark.slow)]
)
def test_a_whole_silo_gives_the_results_of_its_half(half, engine, duration_s):
    analysis = ANALYSIS.model_copy(update={"engine": engine, "pga_g": 0.1})
    record = strong_el_centro(duration_s)
    of_half, of_whole = (simulate(analysis, mesh, record) for mesh in (half, mirrored(half)))
    for name in ("frequency_hz", "base_shear_kn", "roof_drift_ratio"):
        assert getattr(of_whole, name) == pytest.approx(getattr(of_half, name), rel=0.01), name
    for ours, theirs in zip(unrolled(of_whole), unrolled(of_half), strict=True):
        np.testing.assert_allclose(ours, theirs, rtol=0.01, atol=0.05)


def test_a_ring_with_a_missing_contact_still_gives_its_pressures(half):
    node = half.rings["wall"][5, 3]
    kept = ~(half.shells["wall"] == node).any(axis=1)
    holed = name_regions(half.points_m, half.bricks, half.shells | {"wall": half.shells["wall"][kept]})
    assert holed.rings["wall"][5, 3] == ABSENT

    record = strong_el_centro(1)
    analysis = ANALYSIS.model_copy(update={"pga_g": 0.1, "wall": "elastic", "fill_criterion": "elastic"})
    sound, result = (simulate(analysis, mesh, record) for mesh in (half, holed))
    assert [len(ring.peak_by_angle_kpa) for ring in result.rings] == [9] * len(sound.rings)
    # Far above the hole, the wall hardly feels it.
    assert result.stations[-2].peak_kpa == pytest.approx(sound.stations[-2].peak_kpa, rel=0.05)
