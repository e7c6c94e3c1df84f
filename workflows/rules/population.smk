# A population of silos. A job takes a batch of those that are missing, and stores each as it finishes.
from silofit.results.population.population_folder import PopulationFolder
from silofit.workflow.population.rules_context import SILO_JOB, PopulationContext

CONTEXT = PopulationContext(config, workflow)
FOLDER = PopulationFolder()


workdir: CONTEXT.workdir


onstart:
    CONTEXT.begin()


rule silos:
    output:
        touch(FOLDER.stamp("case", "{batch}")),
    log:
        FOLDER.log("batch-{batch}"),
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: 1500 * attempt,
        runtime=CONTEXT.minutes,
    shell:
        "{SILO_JOB} {wildcards.batch:q} >> {log:q} 2>&1"


rule tables:
    localrule: True
    input:
        [FOLDER.stamp("case", name) for name in CONTEXT.batches],
    output:
        FOLDER.silo_table,
        FOLDER.case_table,
        FOLDER.spectra,
        touch(FOLDER.stamp("tables", CONTEXT.token)),
    resources:
        mem_mb=1000,
    run:
        from silofit.workflow.population.population_products import write_products

        with FOLDER.checksums.recording():
            write_products(FOLDER)


PRODUCTS = rules.tables.output
