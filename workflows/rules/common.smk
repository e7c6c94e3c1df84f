from snakemake.utils import validate

from silofit.workflow.snakefile_context import SnakefileContext, explaining_config

with explaining_config():
    validate(config, schema="../schemas/config.schema.yaml")

CONTEXT = SnakefileContext(config, workflow)
OUTLINE = CONTEXT.outline
FOLDER = CONTEXT.folder


def if_fitted(*files):
    """Only the cases show whether enough of them stood for a fit. A listing assumes so."""

    def inputs(wildcards):
        if OUTLINE.has_fit and CONTEXT.waits_for_tables:
            checkpoints.tables.get()
            return list(files) if CONTEXT.can_fit else []
        return list(files) if OUTLINE.has_fit else []

    return inputs
