# This study tests whether the factors also apply to a squatter or a more slender silo. The paper's silo is given
# five heights of fill. Each height is run with the fifteen cases that give a set of coefficients.
format_version: 1
model: paper-silo                 # an included model, or the path of a model file

engine: explicit
wall: rc                          # reinforced concrete that cracks and yields; or elastic
fill_criterion: mohr-coulomb      # or drucker-prager, a substitute for Mohr-Coulomb
damping: current-frequency        # keeps the damping ratio constant as the wall cracks; or initial-frequency
mesh: medium                      # coarse, medium, fine, finer or finest

records: [el-centro]
arias_window: [0.01, 0.85]        # the range of each record's Arias intensity to keep; null for the whole record
duration_s: null                  # the longest duration after that trimming; null for no limit

pga_g: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0]  # at the model's own φ and μ
phi_deg: [25, 28, 30, 35]         # at 0.1 g
mu: [0.30, 0.40, 0.50]            # at 0.1 g

sweep:
  method: one-at-a-time           # or grid, latin-hypercube, morris
  inputs:                         # any numeric value of the model, by its full key, such as fill.elastic_modulus_mpa
    # Slenderness is the height of fill against the wall divided by the diameter. The paper's silo has 1.875.
    # The wall's height changes with the fill's.
    slenderness: [0.75, 1.25, 1.875, 3, 4]
  fit: true                       # fit a set of coefficients to each variant
