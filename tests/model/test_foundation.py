"""The `foundation` block of a model."""

import pytest

from silofit import InputError
from silofit.model.doubts import model_doubts
from silofit.model.model_file import load_model
from silofit.verification.silos import paper_analysis
from silofit.workflow.fingerprint import case_key

RAFT = {"radius_m": 8, "thickness_m": 1.5}
SOIL = {"shear_wave_speed_m_s": 270}
SPRINGS = {"horizontal_kn_m": 2e6, "vertical_kn_m": 8e6, "rocking_knm_rad": 3e8}


def with_foundation(foundation, silo="paper-silo", **more):
    return load_model(load_model(silo).model_dump() | {"foundation": foundation} | more)


def on_ground(ground):
    return {"site": {"spectrum": "en1998-1", "type": 1, "ground": ground, "ag_g": 0.2}}


@pytest.mark.parametrize(
    ("foundation", "words"),
    [
        (RAFT, "foundation.soil.*missing"),
        (RAFT | {"soil": {"friction": 0.5}}, "shear_wave_speed_m_s.*missing"),
        (RAFT | {"soil": SOIL, "springs": SPRINGS}, "Keep one"),
        (RAFT | {"soil": SOIL, "radius_m": 6.1}, "radius_m.*smaller than the silo"),
        (RAFT | {"soil": SOIL, "thickness_m": 1500}, "in mm, write 1.5"),
        (RAFT | {"soil": SOIL | {"density_kg_m3": 1.9}}, "write 1900"),
        (RAFT | {"soil": SOIL | {"friction": 30}}, "tangent"),
        (RAFT | {"soil": {"shear_wave_sped_m_s": 270}}, "shear_wave_sped_m_s"),
        (RAFT | {"springs": {"horizontal_kn_m": 2e6}}, "vertical_kn_m"),
    ],
)
def test_a_faulty_foundation_is_refused_with_its_cause(foundation, words):
    with pytest.raises(InputError, match=words):
        with_foundation(foundation)


def test_the_raft_must_reach_under_the_columns():
    geometry = load_model("silo-on-columns").geometry
    edge_m = geometry.radius_m + geometry.columns.depth_m / 2
    assert with_foundation(RAFT | {"soil": SOIL, "radius_m": edge_m}, "silo-on-columns")
    with pytest.raises(InputError, match="smaller than the silo"):
        with_foundation(RAFT | {"soil": SOIL, "radius_m": edge_m - 0.01}, "silo-on-columns")


def test_a_diameter_given_as_the_radius_is_doubted():
    model = with_foundation(RAFT | {"soil": SOIL, "radius_m": 16})
    assert any("may be the diameter" in str(doubt) for doubt in model_doubts(model))


def test_the_sites_ground_supplies_a_speed_that_stays_labelled_and_names_the_case():
    soft, firm = (with_foundation(RAFT, **on_ground(ground)) for ground in "DB")
    assert soft.foundation.soil.shear_wave_speed_m_s == 150
    assert load_model(soft.model_dump()).foundation.soil.speed_is_assumed
    assert len({case_key(paper_analysis("explicit", model=model), "") for model in (soft, firm)}) == 2
    assert not with_foundation(RAFT | {"soil": SOIL}, **on_ground("C")).foundation.soil.speed_is_assumed
    with pytest.raises(InputError, match="missing"):
        with_foundation(RAFT, **on_ground("E"))


def test_springs_and_dashpots_take_units():
    given = {"rocking_knm_rad": "3e5 MNm/rad", "vertical_damping_kns_m": "80 MN*s/m"}
    springs = with_foundation(RAFT | {"springs": SPRINGS | given}).foundation.springs
    assert (springs.rocking_knm_rad, springs.vertical_damping_kns_m) == (3e8, 8e4)


def test_a_model_on_rigid_ground_dumps_no_foundation():
    assert "foundation" not in load_model("paper-silo").model_dump()
