# Each name ends in a digest of what decides the file's content.
#
# A batch stores each of its cases in cases/ as it finishes, and at last lists them with their checksums.
# Only that list is its output, because Snakemake deletes the outputs of a job that fails or is tried again.


rule mesh:
    localrule: True
    output:
        FOLDER.mesh("{batch}"),
    log:
        FOLDER.batch_log("mesh", "{batch}"),
    resources:
        mem_mb=500,
    run:
        CONTEXT.start_job(log, resources, "mesh", wildcards.batch)


# A sweep may have hundreds, and each takes less time to build than a job takes to start.
use rule mesh as variant_meshes with:
    output:
        FOLDER.batch_list("mesh", "{batch}"),


rule case:
    input:
        ancient(CONTEXT.meshes_of),
        CONTEXT.choice_of,
    output:
        FOLDER.batch_list("case", "{batch}"),
    log:
        FOLDER.batch_log("case", "{batch}"),
    threads: 1
    resources:
        mem_mb=CONTEXT.memory_mb,
        runtime=CONTEXT.minutes,
    run:
        CONTEXT.start_job(log, resources, "case", wildcards.batch)
