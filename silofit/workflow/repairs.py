"""Find the files of a run folder that are not as a run left them, and clear its products with care."""

import base64
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from silofit.results.run_folder import RunFolder

_UNLISTED_PRODUCTS = {
    "exports": " ".join([*(path.name for path in RunFolder().export_files), ".snakemake_timestamp"]),
    "patterns": "index.csv fourier.csv notices.txt [0-9]*g-base-moment.csv [0-9]*g-hoop-force.csv "
    "[0-9]*g-hoop-bending.csv",
    "variants": "*/pressures.csv */cases.csv */limit_states.csv */coefficients.json",
    "figures": "",
}
"""What the releases without checksums wrote into each folder of products. Their figures are in the report."""
_NAMED_FILES = 5


def doubtful_products(folder: RunFolder) -> list[Path]:
    """Those that are changed, missing or without a checksum, the plan included."""
    checksums, plan = folder.checksums, [folder.plan] * folder.plan.exists()
    return [path for path in (*plan, *_product_files(folder)) if not checksums.is_intact(path)]


def clear_products(folder: RunFolder) -> None:
    """A user's other files stay where they are."""
    paths = _product_files(folder)
    for path in paths:
        folder.checksums.remove(path)
    for inner in sorted({one for path in paths for one in path.relative_to(folder.root).parents[:-1]})[::-1]:
        with suppress(OSError):
            (folder.root / inner).rmdir()


def repair_notices(folder: RunFolder, cases: Iterable[Path], meshes: Iterable[Path] = ()) -> list[str]:
    """What the coming run will mend. `cases` are the files that cannot be used."""
    checksums, products = folder.checksums, doubtful_products(folder)

    def sentence(paths: Iterable[Path], words: str) -> str:
        names = [path.relative_to(folder.root).as_posix() for path in paths]
        more = f" and {len(names) - _NAMED_FILES} more" * (len(names) > _NAMED_FILES)
        return f"{', '.join(names[:_NAMED_FILES])}{more}: {words}" * bool(names)

    changed = [path for path in products if checksums.lists(path) and path.exists()]
    kept = checksums.refuge(changed[0]).name if changed else ""
    sentences = (
        sentence(
            changed,
            "changed or cut short since the run, and so made again. Your version is kept beside it, "
            f"{'as' if len(changed) == 1 else 'under a name like'} {kept}.",
        ),
        sentence((path for path in products if not path.exists()), "missing, and so made again."),
        sentence(
            (path for path in products if not checksums.lists(path)),
            "without a checksum, as from an earlier silofit, and so moved to kept/ and made again.",
        ),
        sentence(cases, "changed or damaged, and so solved again. The old file moves to kept/."),
        sentence(
            filter(checksums.is_changed, meshes),
            "changed or damaged, and so built again. The old file moves to kept/, and finished cases stay.",
        ),
        sentence(
            filter(checksums.is_changed, checksums.under(folder.root / "paraview")),
            "changed or cut short. If the study still has that case, it is solved again, and your version is "
            "kept beside the new one.",
        ),
    )
    return list(filter(None, sentences))


def _product_files(folder: RunFolder) -> list[Path]:
    """All that is listed, and whatever else bears a product's name and so would be taken for one."""
    paths = folder.checksums.under(*folder.products)
    for product in folder.products:
        if product.name in _UNLISTED_PRODUCTS:
            paths += (
                path for name in _UNLISTED_PRODUCTS[product.name].split() for path in product.glob(name)
            )
        elif product.exists():
            paths.append(product)
    if folder.report in paths and folder.report.is_file() and not folder.checksums.lists(folder.report):
        page = folder.report.read_bytes()
        paths += (
            path for path in folder.figures.glob("*.png") if base64.b64encode(path.read_bytes()) in page
        )
    return list(dict.fromkeys(paths))
