# `snakemake --cores 2` runs the paper's study; `--config study=quick out=DIR` runs another.
# `silofit run` adds progress, resumes after a crash with no unlocking, and delivers a study despite failed cases.
from snakemake.utils import min_version

min_version("9.27")


include: "workflows/rules/common.smk"


workdir: CONTEXT.workdir


include: "workflows/rules/analysis.smk"
include: "workflows/rules/population.smk" if OUTLINE.is_population else "workflows/rules/study.smk"


onstart:
    CONTEXT.begin()


rule all:
    default_target: True
    localrule: True
    input:
        *PRODUCTS,
