# The reinforced-concrete grain silo of Zhou, Zhang, Qiu, Liang and A Siha, "Calculating Method on Storage
# Side Pressure of Silo Structures under Earthquake". Each value is marked "given" by that paper or
# "assumed". No assumed value was tuned to the paper's results. Its door and window are left out.
format_version: 1
name: Grain silo of Zhou et al.

geometry:
  inner_diameter_m: 12.0          # given
  height_m: 35.0                  # given: ground to roof
  wall_thickness_m: 0.22          # given
  fill_height_m: 27.0             # given: outlet to level surface
  hopper:                         # leave out for a flat bottom
    height_m: 4.5                 # assumed
    outlet_radius_m: 1.0          # assumed
    thickness_m: 0.5              # assumed: stays uncracked under the static load
  skirt:                          # leave out for a silo on the ground
    height_m: 8.0                 # assumed
    thickness_m: 0.22             # assumed: the same as the wall
  ring_beam:
    width_m: 0.4                  # given
    depth_m: 0.8                  # given
  roof_thickness_m: 0.15          # assumed

strengths: characteristic         # the analysis converts the strengths below to mean values

concrete:
  elastic_modulus_gpa: 30.0       # given
  poisson_ratio: 0.2              # given
  unit_weight_kn_m3: 25.0         # assumed
  compressive_strength_mpa: 20.1  # assumed: C30, characteristic
  tensile_strength_mpa: 2.01      # assumed: C30, characteristic

reinforcement:
  elastic_modulus_gpa: 210.0      # given
  yield_strength_mpa: 400.0       # given
  ultimate_strength_mpa: 600.0    # given
  ultimate_strain: 0.14           # given
  cover_m: 0.04                   # assumed: face to bar centre
  # Each ratio is the steel area of both faces divided by the concrete area. It is sized for the static load.
  wall:
    hoop_ratio: 0.01              # assumed
    vertical_ratio: 0.006         # assumed
  hopper:
    hoop_ratio: 0.01              # assumed
    vertical_ratio: 0.01          # assumed
  skirt:
    hoop_ratio: 0.006             # assumed
    vertical_ratio: 0.006         # assumed

fill:
  unit_weight_kn_m3: 8.0          # assumed
  elastic_modulus_mpa: 20.0       # given
  poisson_ratio: 0.2              # given
  phi_deg: 28.0                   # given: internal friction; no dilation
  mu: 0.4                         # given: friction on the wall
  cohesion_kpa: 1.0               # assumed: keeps the free surface stable

damping_ratio: 0.05               # assumed: at the first lateral mode

site:
  characteristic_period_s: 0.45   # given: design group 1, site class III
