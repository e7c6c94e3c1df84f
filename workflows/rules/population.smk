# What follows from the cases of a population of silos.


checkpoint tables:
    localrule: True
    input:
        CONTEXT.solved_batches,
    output:
        FOLDER.silo_table,
        FOLDER.case_table,
        FOLDER.spectra,
    log:
        FOLDER.log("tables"),
    resources:
        mem_mb=1000,
    run:
        CONTEXT.make("tables")


rule fit:
    localrule: True
    input:
        rules.tables.output,
    output:
        FOLDER.formula,
        FOLDER.errors,
        FOLDER.trends,
    log:
        FOLDER.log("fit"),
    resources:
        mem_mb=1000,
    run:
        CONTEXT.make("fit")


rule shortfalls:
    localrule: True
    input:
        rules.tables.output,
    output:
        FOLDER.shortfalls,
        FOLDER.shortfall_figure,
    log:
        FOLDER.log("shortfalls"),
    resources:
        mem_mb=1000,
    run:
        CONTEXT.make("shortfalls")


PRODUCTS = [rules.tables.output, if_fitted(*rules.fit.output, *rules.shortfalls.output)]
