"""The formula's inputs as a model states them."""

from silofit.model.silo import Model, mean_strengths


def inputs_of(model: Model) -> dict[str, float]:
    """Of a concrete silo with a wall of one thickness. A part that it lacks has sizes of 0."""
    geometry, fill = model.geometry, model.fill
    hopper, skirt = geometry.hopper, geometry.skirt
    concrete, steel = mean_strengths(model)
    return {
        "diameter_m": geometry.inner_diameter_m,
        "wall_fill_height_m": round(geometry.wall_fill_height_m, 9),
        "wall_height_m": round(geometry.height_m - geometry.wall_foot_m, 9),
        "wall_thickness_m": geometry.mean_wall_thickness_m,
        "roof_thickness_m": geometry.roof_thickness_m or 0.0,
        "hopper_height_m": geometry.hopper_height_m,
        "outlet_radius_m": hopper.outlet_radius_m if hopper else 0.0,
        "hopper_thickness_m": hopper.thickness_m if hopper else 0.0,
        "skirt_height_m": geometry.wall_foot_m,
        "skirt_thickness_m": skirt.thickness_m if skirt else 0.0,
        "unit_weight_kn_m3": fill.unit_weight_kn_m3,
        "phi_deg": fill.phi_deg,
        "mu": fill.mu,
        "lateral_ratio": round(fill.poisson_ratio / (1 - fill.poisson_ratio), 9),
        "fill_modulus_mpa": fill.elastic_modulus_mpa,
        "cohesion_kpa": fill.cohesion_kpa,
        "concrete_modulus_gpa": concrete.elastic_modulus_gpa,
        "concrete_mpa": concrete.compressive_strength_mpa,
        "tensile_mpa": concrete.tensile_strength_mpa,
        "steel_mpa": steel.yield_strength_mpa,
        "hoop_bars": steel.wall.hoop_ratio,
        "base_bars": steel.bars("skirt" if skirt else "wall").vertical_ratio,
        "damping_ratio": model.damping_ratio,
    }
