# What follows from the cases of a population of silos.
# `make` runs a stage in Snakemake's own process, one at a time.
localrules: tables, fit, shortfalls


checkpoint tables:
    input:
        CONTEXT.solved_batches,
    output:
        FOLDER.silo_table,
        FOLDER.case_table,
        FOLDER.spectra,
    log:
        FOLDER.log("tables"),
    run:
        CONTEXT.make("tables")


rule fit:
    input:
        rules.tables.output,
    output:
        FOLDER.formula,
        FOLDER.errors,
        FOLDER.trends,
    log:
        FOLDER.log("fit"),
    run:
        CONTEXT.make("fit")


rule shortfalls:
    input:
        rules.tables.output,
    output:
        FOLDER.shortfalls,
        FOLDER.shortfall_figure,
    log:
        FOLDER.log("shortfalls"),
    run:
        CONTEXT.make("shortfalls")


PRODUCTS = [rules.tables.output, if_fitted(*rules.fit.output, *rules.shortfalls.output)]
