format_version: 1
name: stored design
model: model.yaml
engine: explicit
mesh: coarse
records: [el-centro]
duration_s: 1
pga_g: [design, 0.1]
cross_check: 0
