"""What is possible in a study, but more likely a slip."""

from collections.abc import Iterator

from silofit.files.yaml_document import Document, Location
from silofit.model import quantities
from silofit.model.doubts import Doubt, blank_doubts, model_doubts, range_doubts
from silofit.model.quantities import Quantity
from silofit.model.settings import Settings, ranged_numbers
from silofit.notices import Notice, NoticeCode
from silofit.study.study import Study
from silofit.study.sweep import expand_sweep

_LEAST_ARIAS_SHARE = 0.5
_STRONGEST_LOWEST_G = 1.0


def study_doubts(study: Study, document: Document) -> Iterator[Doubt]:
    """But for those of its model."""
    yield from _comma_doubts(study, document)
    yield from setting_doubts(study, document)


def setting_doubts(settings: Settings, document: Document) -> Iterator[Doubt]:
    """Of a study, a population or a single case."""
    yield from blank_doubts(document)
    yield from (doubt for doubt in range_doubts(settings) if doubt.location[0] != "model")
    # The upper levels of a study may be as strong as any, to find the collapse.
    levels_g = [value for location, value, _ in ranged_numbers(settings) if location[0] == "pga_g"]
    if (lowest_g := min(levels_g, default=0)) > _STRONGEST_LOWEST_G:
        yield Doubt(("pga_g",), f"of {lowest_g:g} {quantities.DESIGN_PGA.doubt(lowest_g)}")
    start, end = getattr(settings, "arias_window", None) or (0, 1)
    if end - start < _LEAST_ARIAS_SHARE:
        yield Doubt(("arias_window",), f"keeps only {end - start:.0%} of each record's Arias intensity")


def _comma_doubts(study: Study, document: Document) -> Iterator[Doubt]:
    """A pair such as 27,5 is refused if it is sound only as one number, and doubted if it may be either."""
    for location, (pairs, is_in_doubt) in document.tight_pairs.items():
        for pair in pairs if is_in_doubt else ():
            whole, decimals = pair.split(",")
            one, two = f"{whole}.{decimals}", f"{whole}, {decimals}"
            quantity = _quantity_at(study, location)
            is_one = quantity and quantity.is_usual(float(one))
            is_two = not quantity or all(quantity.is_usual(float(part)) for part in (whole, decimals))
            cure = f"Write {one} for one number, or {two} with a space for two"
            if (is_one and not is_two) or (decimals.startswith("0") and decimals != "0"):
                raise document.error(location, f"{pair} looks like a number with a decimal comma. {cure}.")
            if not decimals.endswith("0"):
                yield Doubt(location, f"has {pair}, which is read as two numbers. {cure}")


def _quantity_at(study: Study, location: Location) -> Quantity | None:
    """Of a list of the study, or of the model's key that a list of its sweep sets."""
    by_key = {".".join(map(str, keys)): quantity for keys, _, quantity in ranged_numbers(study)}
    names = (name for part in location for name in (f"{part}.0", f"model.{part}", str(part)))
    return next((by_key[name] for name in names if name in by_key), None)


def sweep_doubts(study: Study) -> list[Notice]:
    """A warning for each key that is unlikely in some variants, and not in the study's own model."""
    if not study.sweep:
        return []
    known, first = set(model_doubts(study.model)), dict[Location, Doubt]()
    for variant in expand_sweep(study.sweep, study.model):
        for doubt in model_doubts(variant.model):
            if doubt not in known:
                first.setdefault(doubt.location, doubt)
    return [
        NoticeCode.DOUBT(f"Check the sweep: in at least one variant, {doubt}.") for doubt in first.values()
    ]
