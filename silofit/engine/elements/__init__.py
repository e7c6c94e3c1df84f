"""The families of elements, each stated once for both engines. `problem.FAMILIES` lists them.

A family's step in the explicit engine lies apart, in `explicit/kernels`, so that nothing else loads Numba.
"""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, ClassVar

from silofit.units import Floats, Ints

Record = Callable[[str, tuple[int, ...]], Callable[[], Floats]]
"""Starts a recorder of OpenSees for a response of that shape. What it returns reads the latest sample."""


class Family:
    """All the elements of one kind, as arrays. There may be none."""

    node_dofs: ClassVar[int] = 6
    """3 for those of the fill, which limit the explicit engine's step; 6 for those of the structure."""
    is_elastic: ClassVar[bool] = True
    """Whether it counts in the elastic stiffness, from which the first mode and the step follow."""
    sampled_forces: ClassVar[int] = 0
    """How many of each element's forces go into `Frames.forces`."""

    if TYPE_CHECKING:  # A family has it as a field or as a property.

        @property
        def nodes(self) -> Ints:
            """(elements, nodes)"""

    @property
    def opensees_nodes(self) -> Ints:
        """Of the elements that stand for these in OpenSees."""
        return self.nodes

    def matrices_n_m(self) -> Floats:
        """(elements, DOFs, DOFs): the elastic stiffness in global axes, node by node."""
        raise NotImplementedError

    def create(self, ops: Any, tags: list[int], spare: Iterator[int], for_modes: bool) -> None:
        """In OpenSees, with a tag for each row of `opensees_nodes`. `spare` gives tags for all else."""
        raise NotImplementedError

    def sampled_count(self, is_recorded: bool) -> int:
        """How many elements, from the first, have their forces sampled."""
        return len(self.nodes) if is_recorded and self.sampled_forces else 0

    def sampler(self, ops: Any, tags: list[int], record: Record) -> Callable[[], Floats]:
        """What reads those (elements, forces) from OpenSees."""
        raise NotImplementedError
