"""Models, fits and accelerations whose right answers can be worked by hand."""

import math

from silofit.formula import Coefficients, load_coefficients
from silofit.model.model_file import load_model

PAPER = load_model("paper-silo")
PUBLISHED = load_coefficients("published")


def flat_bottomed(diameter_m, fill_height_m, **fill):
    geometry = PAPER.geometry.model_copy(
        update=dict(
            inner_diameter_m=diameter_m, fill_height_m=fill_height_m, hopper=None, skirt=None, ring_beam=None
        )
    )
    return PAPER.model_copy(update={"geometry": geometry, "fill": PAPER.fill.model_copy(update=fill)})


def uniform_fit(pressure_kpa, *, radius_m=6.0, hopper=True, combine="mean", notices=(), **ranges):
    """Coefficients that give one pressure at every height and PGA."""

    def constant(value):
        return {"hopper": [{"terms": [value]}] if hopper else None, "wall": [{"terms": [value]}]}

    document = PUBLISHED.model_dump()
    factors = dict.fromkeys(("c_g", "c_phi", "c_mu"), constant(1))
    document["forms"] = {
        "paper": {"c_h": constant(pressure_kpa / (math.pi**2 / 4 * radius_m * 0.8)), **factors}
    }
    document["kind"] = "fitted"
    document["silo"] = {"radius_m": radius_m, "unit_weight_kn_m3": 8}
    document["stations"] = document["stations"][not hopper :]
    document["ranges"] |= ranges
    document["provenance"] = {"source": "a test", "combine": combine, "notices": notices}
    return Coefficients.model_validate(document)


def write_levels(path, pgas_g=(0.1, 0.4), heights_m=(0, 8, 35)):
    """Two records that amplify the PGA by 1 and 2 times (1 + height/10 m), and a case of another φ."""
    lines = ["record,pga_g,phi_deg,mu,height_m,peak_acceleration_g,peak_displacement_m"]
    for record, gain, phi_deg in (("a", 1, 28), ("b", 2, 28), ("a", 9, 35)):
        lines += [
            f"{record},{pga_g},{phi_deg},0.4,{height_m},{gain * pga_g * (1 + height_m / 10)},0.01"
            for pga_g in pgas_g
            for height_m in heights_m
        ]
    path.write_text("\n".join(lines))
    return path
