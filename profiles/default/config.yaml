# Snakemake reads this because it lies beside the Snakefile, and `silofit run` gives it too.
keep-going: true
rerun-triggers: [mtime]    # a case's name holds all that decides it, and the plan says when products are stale
rerun-incomplete: true
force-use-threads: true    # the short stages share Snakemake's process, and import their libraries once
scheduler: greedy          # the default solves an integer program each time that a job ends
scheduler-subsample: 200
