import pytest

from silofit.model.analysis import AnalysisSettings
from silofit.results.variant_fit import shaking_phrase

OF_X = "; the PGA is that of x alone"


@pytest.mark.parametrize(
    ("settings", "records", "phrase"),
    [
        ({}, ["x", "x"], "one horizontal component"),
        ({"direction_deg": 45}, ["x"], "one horizontal component, turned 45° from the model's x axis"),
        ({"component_ratios": (1, 0, 0)}, ["xyz"], "one horizontal component"),
        (
            {"component_ratios": (1, 0, 0.65)},
            ["xyz"],
            f"one horizontal component and the vertical, with x : z = 1 : 0.65{OF_X}",
        ),
        (
            {},
            ["x", "xy"],
            "one horizontal component or two horizontal components, by record, "
            f"in their recorded proportion{OF_X}",
        ),
    ],
)
def test_the_shaking_in_words(settings, records, phrase):
    assert shaking_phrase(AnalysisSettings(**settings), records) == phrase
