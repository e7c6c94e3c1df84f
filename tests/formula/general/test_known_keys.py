"""The estimate refuses every key of a model that it does not list, so a new key is safe from the start."""

import pytest
from pydantic import create_model

import silofit
from silofit.formula.general.scope import KNOWN_KEYS, OutsideDomainError, check_build
from silofit.model.silo_parts import Course


def with_new_key(block, path, value):
    """The block as a later silofit would hold it, with one more key."""
    key, _, rest = path.partition(".")
    if not rest:
        grown = create_model("Grown", __base__=type(block), **{key: (object, None)})
        return grown.model_construct(**dict(block), **{key: value})
    inner = getattr(block, key)
    if isinstance(inner, tuple):
        return block.model_copy(update={key: (*inner[:-1], with_new_key(inner[-1], rest, value))})
    return block.model_copy(update={key: with_new_key(inner, rest, value)})


@pytest.fixture(scope="module")
def model():
    paper = silofit.load_model("paper-silo")
    (whole,) = paper.geometry.wall_courses
    half = Course(height_m=whole.height_m / 2, thickness_m=whole.thickness_m)
    geometry = paper.geometry.model_copy(update={"wall_thickness_m": None, "courses": (half, half)})
    return paper.model_copy(update={"geometry": geometry})


@pytest.mark.parametrize("block", ["", "fill.", "site.", "geometry.hopper.", "geometry.courses."])
def test_an_invented_key_is_refused_by_name_once_it_has_a_value(model, block):
    check_build(with_new_key(model, f"{block}lining", None))
    for value in (0, False, 2.5, model.geometry.hopper):
        with pytest.raises(OutsideDomainError, match=f"any silo with the key {block}lining\\. Simulate"):
            check_build(with_new_key(model, f"{block}lining", value))


def test_a_key_is_known_only_in_its_own_block(model):
    with pytest.raises(OutsideDomainError, match=r"geometry\.skirt\.outlet_radius_m"):
        check_build(with_new_key(model, "geometry.skirt.outlet_radius_m", 1.0))


def test_every_listed_key_exists(model):
    schema = type(model).model_json_schema()
    keys = {key for one in (schema, *schema["$defs"].values()) for key in one.get("properties", ())}
    assert set(" ".join(KNOWN_KEYS.values()).split()) <= keys
