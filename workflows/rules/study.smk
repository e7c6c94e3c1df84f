# What follows from the cases of a study of one silo, and of its variants.


checkpoint tables:
    localrule: True
    input:
        CONTEXT.solved_batches,
    output:
        FOLDER.pressures,
        FOLDER.case_table,
        FOLDER.rings,
        FOLDER.actions,
        FOLDER.levels,
        FOLDER.limit_states,
        FOLDER.ida,
        FOLDER.ida_fractiles,
        FOLDER.fragility,
    log:
        FOLDER.log("tables"),
    resources:
        mem_mb=500,
    run:
        CONTEXT.make("tables")


# It chooses the cases of the cross-check, which then run under the rule `case`.
rule governing:
    localrule: True
    input:
        rules.tables.output,
    output:
        [FOLDER.batch("case", batch.name) for batch in OUTLINE.cross_checks],
    log:
        FOLDER.log("governing"),
    resources:
        mem_mb=500,
    run:
        CONTEXT.make("governing")


rule cross_check:
    localrule: True
    input:
        rules.tables.output,
        [batch.output for batch in OUTLINE.cross_checks],
    output:
        FOLDER.cross_check,
    log:
        FOLDER.log("cross_check"),
    resources:
        mem_mb=500,
    run:
        CONTEXT.make("cross_check")


CROSS_CHECK = rules.cross_check.output if OUTLINE.has_cross_check else []


rule design:
    localrule: True
    input:
        rules.tables.output,
        CROSS_CHECK,  # The answer carries its notice.
    output:
        FOLDER.design,
    log:
        FOLDER.log("design"),
    resources:
        mem_mb=500,
    run:
        CONTEXT.make("design")


rule fit:
    localrule: True
    input:
        rules.tables.output,
        CROSS_CHECK,  # The coefficients carry its notice.
    output:
        FOLDER.coefficients,
    log:
        FOLDER.log("fit"),
    resources:
        mem_mb=500,
    run:
        CONTEXT.make("fit")


rule validation:
    localrule: True
    input:
        rules.fit.output,
    output:
        FOLDER.validation,
    log:
        FOLDER.log("validation"),
    resources:
        mem_mb=500,
    run:
        CONTEXT.make("validation")


rule exports:
    localrule: True
    input:
        rules.fit.output,
    output:
        # Snakemake would empty a directory(), the user's files included.
        FOLDER.export_files,
    log:
        FOLDER.log("exports"),
    resources:
        mem_mb=500,
    run:
        CONTEXT.make("exports")


rule sensitivity:
    localrule: True
    input:
        rules.tables.output,
        if_fitted(*rules.fit.output) if OUTLINE.has_sweep_fit else [],
    output:
        FOLDER.sensitivity,
        FOLDER.ranking,
    log:
        FOLDER.log("sensitivity"),
    resources:
        mem_mb=1000,
    run:
        CONTEXT.make("sensitivity")


PRODUCTS = [
    rules.tables.output,
    CROSS_CHECK,
    rules.design.output,
    if_fitted(*rules.fit.output, *rules.validation.output, *rules.exports.output),
    rules.sensitivity.output if OUTLINE.has_sweep else [],
]


rule report:
    localrule: True
    input:
        *PRODUCTS,
        FOLDER.mesh(OUTLINE.mesh),
        OUTLINE.outputs("mesh"),
    output:
        FOLDER.report,
    log:
        FOLDER.log("report"),
    threads: CONTEXT.cores
    resources:
        mem_mb=1000,
    run:
        CONTEXT.start_job(log, resources, "report", threads)


PRODUCTS.append(rules.report.output)
