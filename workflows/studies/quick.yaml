# This study gives a first result in minutes. It runs the paper's model on a coarse mesh, with the strong part of
# one record. Its ten cases determine all four factors. The mesh is too coarse to design from.
format_version: 1
model: paper-silo                 # an included model, or the path of a model file

engine: opensees                  # or explicit
wall: rc                          # reinforced concrete that cracks and yields; or elastic
fill_criterion: mohr-coulomb      # or drucker-prager, a substitute for Mohr-Coulomb
damping: current-frequency        # keeps the damping ratio constant as the wall cracks; or initial-frequency
mesh: coarse                      # coarse, medium, fine, finer or finest

records: [el-centro]              # names, files, folders, patterns or zips, or {file: ..., dt_s: ..., channel: ...}
arias_window: [0.01, 0.85]        # the range of each record's Arias intensity to keep; null for the whole record
duration_s: 6                     # the longest duration after that trimming; null for no limit

pga_g: [0.1, 0.4, 0.6, 0.8, 1.0]  # at the model's own φ and μ
phi_deg: [25, 28, 30, 35]         # at 0.1 g
mu: [0.30, 0.40, 0.50]            # at 0.1 g

paraview: none                    # envelope or series writes ParaView files for the highest PGA

fit:
  combine: mean                   # how to combine the records: mean or envelope
  form: refined                   # or paper, which keeps the published piecewise curves and fits less closely
