"""The table of output quantities: the single numbers that describe a whole case.

A stored case and `SimulatedCase` inherit its fields. cases.csv, `silofit simulate`, the report and the
cross-check go through `OUTPUTS`.
"""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_type_hints


@dataclass(frozen=True)
class Output:
    label: str
    unit: str = ""
    cross_check: Literal["judged", "shown"] | None = None
    """Only one that members are sized from is `judged`, which holds the engines to a tolerance."""
    is_worded: bool = False
    """The command line and the report give it in words of their own, and so leave it out of their lists."""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CaseQuantities:
    """Each docstring appears in the API reference. A new field has the default None, for older cases."""

    frequency_hz: Annotated[float, Output("first frequency", "Hz", is_worded=True)]
    """This is the first lateral frequency of the full silo, in Hz."""
    roof_drift_ratio: Annotated[float, Output("roof drift ratio", "", "shown", is_worded=True)]
    """This is the peak displacement of the top, relative to the ground, divided by its height."""
    base_shear_kn: Annotated[float, Output("base shear", "kN", "judged", is_worded=True)]
    """The base shear, in kN, is the largest resultant in plan. So are the drift and the peaks of `levels`."""
    overturning_knm: Annotated[
        float | None, Output("overturning moment", "kN·m", "judged", is_worded=True)
    ] = None
    """This is the largest overturning moment at the ground, in kN·m."""
    effective_mass_ratio: Annotated[
        float | None, Output("effective mass ratio", "", "shown", is_worded=True)
    ] = None
    """This is the fill's largest force on the structure, divided by that of a fill that moves with the wall.
    """
    reached_lateral_ratio: Annotated[float | None, Output("lateral ratio at rest", is_worded=True)] = None
    """K at rest is the wall pressure divided by the mean vertical stress, in the middle half of the wall."""
    weight_kn: Annotated[float | None, Output("weight", "kN", is_worded=True)] = None
    """This is the weight of the silo and its fill, in kN."""
    eccentricity_m: Annotated[float | None, Output("eccentricity", "m", "shown", is_worded=True)] = None
    """This is the largest ratio of the moment on the ground to the vertical force at the same time, in m."""


OUTPUTS: dict[str, Output] = {
    name: hint.__metadata__[0] for name, hint in get_type_hints(CaseQuantities, include_extras=True).items()
}


def quantities_of(case: CaseQuantities) -> dict[str, Any]:
    """By name, with None for one that the case lacks."""
    return {name: getattr(case, name) for name in OUTPUTS}


def listed_outputs(*cases: CaseQuantities) -> dict[str, Output]:
    """Those that no sentence gives, and that any of the cases has."""
    return {
        name: output
        for name, output in OUTPUTS.items()
        if not output.is_worded and any(getattr(case, name) is not None for case in cases)
    }
