# What follows from the cases in seconds. The stamps bear the outline's token, so that any change
# to the study or its cases makes all of it again.


rule tables:
    localrule: True
    input:
        CONTEXT.stamps("case"),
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
        touch(FOLDER.stamp("tables", OUTLINE.token)),
    log:
        FOLDER.log("tables"),
    resources:
        mem_mb=500,
    run:
        CONTEXT.make("tables")


CROSS_CHECK_PRODUCTS = []

if OUTLINE.has_cross_check:

    include: "cross_check.smk"

    CROSS_CHECK_PRODUCTS = rules.cross_check.output


rule design:
    localrule: True
    input:
        rules.tables.output,
        CROSS_CHECK_PRODUCTS,  # The answer carries its notice.
    output:
        FOLDER.design,
        touch(FOLDER.stamp("design", OUTLINE.token)),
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
        CROSS_CHECK_PRODUCTS,  # The coefficients carry its notice.
    output:
        CONTEXT.if_fitted(FOLDER.coefficients),
        touch(FOLDER.stamp("fit", OUTLINE.token)),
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
        CONTEXT.if_fitted(FOLDER.validation),
        touch(FOLDER.stamp("validation", OUTLINE.token)),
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
        # Snakemake would empty a directory() first, the user's files included.
        touch(FOLDER.stamp("exports", OUTLINE.token)),
    log:
        FOLDER.log("exports"),
    resources:
        mem_mb=500,
    run:
        CONTEXT.make("exports")


FIT_PRODUCTS = [*rules.fit.output, *rules.validation.output, *rules.exports.output] if OUTLINE.has_fit else []
SWEEP_PRODUCTS = []

if OUTLINE.has_sweep:

    include: "sensitivity.smk"

    SWEEP_PRODUCTS = rules.sensitivity.output


rule report:
    localrule: True
    input:
        rules.tables.output,
        rules.design.output,
        CONTEXT.stamps("mesh"),
        CROSS_CHECK_PRODUCTS,
        FIT_PRODUCTS,
        SWEEP_PRODUCTS,
    output:
        FOLDER.report,
        touch(FOLDER.stamp("report", OUTLINE.token)),
    log:
        FOLDER.log("report"),
    threads: CONTEXT.cores
    resources:
        mem_mb=1000,
    shell:
        "{JOB} report {threads} > {log:q} 2>&1"
