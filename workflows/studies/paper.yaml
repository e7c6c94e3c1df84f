# This is the study of Zhou et al. It runs three records, each with ten levels of PGA, five angles of internal
# friction and five wall friction coefficients, varied one at a time. That gives 54 cases. Six more cases check
# the formula.
format_version: 1
model: paper-silo                 # an included model, or the path of a model file

engine: opensees                  # or explicit
wall: rc                          # reinforced concrete that cracks and yields; or elastic
fill_criterion: mohr-coulomb      # or drucker-prager, a substitute for Mohr-Coulomb
damping: current-frequency        # keeps the damping ratio constant as the wall cracks; or initial-frequency
mesh: medium                      # coarse, medium, fine, finer or finest

# Only El Centro is included. For the other two records, put your own copy in ground_motions/ or in records_dir.
# Without a copy, a synthetic stand-in is used, and every output says so.
records: [el-centro, nga-178, shw2]
records_dir: null
allow_stand_ins: true
arias_window: [0.01, 0.85]        # the range of each record's Arias intensity to keep; null for the whole record
duration_s: null                  # the longest duration after that trimming; null for no limit

pga_g: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0]  # at the model's own φ and μ
phi_deg: [25, 28, 30, 33, 35]                              # at 0.1 g
mu: [0.30, 0.35, 0.40, 0.45, 0.50]                         # at 0.1 g

# These cases are not used in the fit. They change all three inputs at once, to test whether the factors multiply.
check_cases:
  - {pga_g: 0.22, phi_deg: 25, mu: 0.50}
  - {pga_g: 0.22, phi_deg: 35, mu: 0.30}
  - {pga_g: 0.40, phi_deg: 25, mu: 0.30}
  - {pga_g: 0.40, phi_deg: 33, mu: 0.45}
  - {pga_g: 0.70, phi_deg: 35, mu: 0.50}
  - {pga_g: 0.90, phi_deg: 26, mu: 0.35}
check_records: spread             # spread runs each check case with one record, in turn; all uses every record

paraview: none                    # envelope or series writes ParaView files for the highest PGA

fit:
  combine: mean                   # how to combine the records: mean or envelope
  form: paper                     # the published piecewise curves, for comparison; refined fits more closely
