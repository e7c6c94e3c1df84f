"""Apply a load pattern to a model of your own. This model is the empty elastic shell, in OpenSeesPy."""

import numpy as np

import silofit

ops = silofit.load_opensees()  # Unlike `import openseespy.opensees`, this needs no BLAS on the system.

THICKNESSES_M = {
    "skirt": 0.22,
    "ring_beam": 0.4,
    "hopper": 0.5,
    "wall": 0.22,
    "freeboard": 0.22,
    "roof": 0.15,
}

case = silofit.simulate("paper-silo", "el-centro", pga_g=0.1, engine="explicit", duration_s=4)
pattern = case.patterns["hoop-force"]
points = pattern.points  # A run writes this table to patterns/0.1g-hoop-force.csv.

# A point on the border of two parts has a row for each, and they share one node.
places_m = points[["x_m", "y_m", "z_m"]].round(3) + 0.0
points["node"] = 1 + places_m.groupby(["x_m", "y_m", "z_m"]).ngroup()
points["radius_m"] = np.hypot(points["x_m"], points["y_m"]).round(3)
ops.model("basic", "-ndm", 3, "-ndf", 6)
shell = points[points["part"] != "floor"].drop_duplicates("node")
for point in shell.itertuples():
    ops.node(point.node, point.x_m, point.y_m, point.z_m)
supports = shell[shell["z_m"] == 0]
for node in supports["node"]:
    ops.fix(node, 1, 1, 1, 1, 1, 1)

# Shell elements between each ring of points and the next. The units are kN and m.
wall_elements = []
for section, (part, thickness_m) in enumerate(THICKNESSES_M.items(), 1):
    ops.section("ElasticMembranePlateSection", section, 30e6, 0.2, thickness_m, 0.0)
    grid = points[points["part"] == part].pivot(index=["z_m", "radius_m"], columns="angle_deg", values="node")
    lower, upper = grid.to_numpy()[:-1], grid.to_numpy()[1:]
    corners = np.stack([lower, np.roll(lower, -1, axis=1), np.roll(upper, -1, axis=1), upper], axis=2)
    for nodes in corners.reshape(-1, 4).tolist():
        ops.element("ShellMITC4", tag := len(ops.getEleTags()) + 1, *nodes, section)
        wall_elements += [tag] * (part == "wall")

# The plate that closes the outlet is left out, so each of its loads goes to the nearest node of the hopper.
ops.timeSeries("Constant", 1)
ops.pattern("Plain", 1, 1)
shell_m = shell[["x_m", "y_m", "z_m"]].to_numpy()
for point in points.itertuples():
    nearest = np.linalg.norm(shell_m - [point.x_m, point.y_m, point.z_m], axis=1).argmin()
    ops.load(
        int(shell["node"].iloc[nearest]), point.fx_kn, point.fy_kn, point.fz_kn - point.weight_kn, 0, 0, 0
    )

ops.system("UmfPack")
ops.numberer("RCM")
ops.constraints("Plain")
ops.integrator("LoadControl", 1.0)
ops.algorithm("Linear")
ops.analysis("Static")
ops.analyze(1)
ops.reactions()

reactions = np.array([ops.nodeReaction(node) for node in supports["node"]])
moments_knm = reactions[:, 3:] + np.cross(supports[["x_m", "y_m", "z_m"]], reactions[:, :3])
shear_kn, moment_knm = np.hypot(*reactions.sum(axis=0)[:2]), np.hypot(*moments_knm.sum(axis=0)[:2])
hoop_kn_m = max(np.mean(ops.eleResponse(tag, "stresses")[::8]) for tag in wall_elements)
dynamic_hoop_kn_m = case.actions.query("part == 'wall'")["peak_hoop_kn_m"].max()

print(f"At {pattern.time_s:.2f} s                          static  dynamic")
print(f"base shear, kN                   {shear_kn:8.0f} {pattern.base_shear_kn:8.0f}")
print(f"overturning moment, kN m         {moment_knm:8.0f} {pattern.overturning_knm:8.0f}")
print(f"wall's largest hoop force, kN/m  {hoop_kn_m:8.0f} {dynamic_hoop_kn_m:8.0f}")
