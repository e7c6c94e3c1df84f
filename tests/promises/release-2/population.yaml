format_version: 1
silos: 7
seed: 1
duration_s: 1
mesh: coarse
cross_check: 0
