$schema: "https://json-schema.org/draft/2020-12/schema"
description: What `snakemake --config` and `--configfile` accept. A study's own keys belong in its file, or in `set`.
type: object
additionalProperties: false
properties:
  study:
    description: the name of an included study, or the path of a study, as in study=quick
    type: [string, number]
    minLength: 1
    default: paper
  out:
    description: the run folder, as in out=results/trial
    type: [string, number]
    minLength: 1
  set:
    description: changes to the study, as in "set=['mesh=medium', 'pga_g=[0.1, 0.4]']"
    type: [array, string]
    items: {type: string}
    default: []
  batch_seconds:
    description: the estimated work in one job, in seconds above 0, as in batch_seconds=120
    type: number
    exclusiveMinimum: 0
    maximum: 1.0e+9
  staged:
    description: true, which only `silofit run` may give, since it has already planned the run
    const: true
