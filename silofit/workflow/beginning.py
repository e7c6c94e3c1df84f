"""Make the staged plan the folder's own, once Snakemake is about to start its jobs."""

import shutil

from silofit.files.atomic import atomic_path
from silofit.results.run_folder import RunFolder
from silofit.workflow.outline import read_batch, read_outline, write_part
from silofit.workflow.repairs import clear_products


def begin(folder: RunFolder) -> None:
    """The outline goes first and comes back last, so that a stop in between does all of it again."""
    outline = read_outline(folder.next_outline)
    if outline.token == read_outline(folder.outline).token:
        return
    folder.outline.unlink(missing_ok=True)
    shutil.rmtree(folder.stamps, ignore_errors=True)
    clear_products(folder)
    meshes = [
        task["key"] for name in outline.names("mesh") for task in read_batch(folder, "mesh", name).tasks
    ]
    for path in (*map(folder.case, outline.discarded), *map(folder.mesh, meshes)):
        folder.checksums.remove(path, beside=False)
    if outline.batches:
        for path in (*folder.batches.iterdir(), *folder.batch_logs):
            if outline.token not in path.name:
                path.unlink()
    with folder.checksums.recording(), atomic_path(folder.plan) as scratch:
        shutil.copyfile(folder.next_plan, scratch)
    folder.checksums.tidy(adopted=folder.cases.glob("[!.]*.json"))
    write_part(folder.outline, outline)
