"""The pieces of the paper's form, as linear models with their constraints built in."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from silofit.formula.coefficients import FactorName
from silofit.formula.pieces import Piece, corners, evaluate_pieces
from silofit.units import Floats

_RANK_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Segment:
    """A piece whose coefficients are still to be found."""

    degree: int
    low: float | None = None
    high: float | None = None
    h_m: tuple[float, float] = (0.0, 1.0)
    varies_with_height: bool = False

    @property
    def size(self) -> int:
        return (self.degree + 1) * (1 + self.varies_with_height)


@dataclass(frozen=True)
class Shape:
    """Segments in ascending order. Those that meet are made to agree there; a gap gets a straight bridge."""

    segments: tuple[Segment, ...]
    scale: float = 1.0
    """A typical size of the variable, which keeps the least squares well conditioned."""
    rises: bool = False
    """Whether it must never fall as the variable rises, from 0 up to the last point."""
    simpler: "Shape | None" = None
    """Takes its place where the points cannot determine it, and no more can be had."""

    def determined_by(self, value: Floats, h_m: Floats, reference: float | None) -> "Shape":
        """This shape, or the first simpler one that the points determine."""
        if self.simpler and self.undetermined(value, h_m, reference):
            return self.simpler.determined_by(value, h_m, reference)
        return self

    def fit(self, value: Floats, h_m: Floats, factor: Floats, reference: float | None) -> tuple[Piece, ...]:
        """The joined pieces of least squared error that are 1 at `reference`, at every height."""
        particular, free = self._solutions(reference)
        design = self._design(value, h_m)
        slopes = self._slopes(max(value.max(), reference or 0.0))
        weights = least_squares_above(
            design @ free, factor - design @ particular, slopes @ free, -slopes @ particular
        )
        return self._pieces(particular + free @ weights)

    def free_coefficients(self, reference: float | None) -> int:
        return self._solutions(reference)[1].shape[1]

    def undetermined(self, value: Floats, h_m: Floats, reference: float | None) -> int:
        """How many coefficients the points leave open. A point on a bridge says too little to count."""
        free = self._solutions(reference)[1]
        own = np.any([piece.covers(value, h_m) for piece in self._own_pieces(self._basis[0])], axis=0)
        if not own.any():
            return free.shape[1]
        design = self._design(value[own], h_m[own]) @ free
        return free.shape[1] - int(np.linalg.matrix_rank(design, tol=_RANK_TOLERANCE))

    @property
    def _basis(self) -> Floats:
        return np.eye(sum(segment.size for segment in self.segments))

    def _design(self, value: Floats, h_m: Floats) -> Floats:
        return np.column_stack([evaluate_pieces(self._pieces(unit), value, h_m) for unit in self._basis])

    def _slopes(self, last: float) -> Floats:
        """A row for each slope that must not be negative."""
        if not self.rises:
            return self._basis[:0]
        columns = [
            [piece.slope(value, h_m) for piece, value, h_m in corners(self._pieces(unit), (0.0, last))]
            for unit in self._basis
        ]
        return np.unique(np.transpose(columns), axis=0)

    def _solutions(self, reference: float | None) -> tuple[Floats, Floats]:
        """One parameter vector that meets the constraints, and the directions in which it is free."""
        rows = [np.zeros(len(self._basis))]
        targets = [0.0]
        units = [self._own_pieces(unit) for unit in self._basis]
        for index, (below, above) in enumerate(pairwise(self.segments)):
            if below.high is not None and below.high == above.low:
                for h_m in below.h_m if below.varies_with_height else (0.0,):
                    steps = [
                        own[index].at(below.high, h_m) - own[index + 1].at(below.high, h_m) for own in units
                    ]
                    rows.append(np.array(steps))
                    targets.append(0.0)
        if reference is not None:
            heights = np.array([height for segment in self.segments for height in segment.h_m])
            rows.extend(self._design(np.full(heights.shape, reference), heights))
            targets.extend([1.0] * len(heights))
        constraints = np.array(rows)
        rank = np.linalg.matrix_rank(constraints, tol=_RANK_TOLERANCE)
        particular = np.linalg.lstsq(constraints, np.array(targets), rcond=_RANK_TOLERANCE)[0]
        return particular, np.linalg.svd(constraints)[2][rank:].T

    def _own_pieces(self, parameters: Floats) -> list[Piece]:
        pieces = []
        ends = np.cumsum([segment.size for segment in self.segments])
        for segment, own in zip(self.segments, np.split(parameters, ends[:-1]), strict=True):
            count = segment.degree + 1
            matrix = own.reshape(-1, count) / self.scale ** np.arange(count)
            pieces.append(_piece(matrix, segment.low, segment.high, segment.h_m))
        return pieces

    def _pieces(self, parameters: Floats) -> tuple[Piece, ...]:
        own = self._own_pieces(parameters)
        pieces = own[:1]
        for below, above in pairwise(own):
            if below.h_m[1] < above.h_m[0]:
                pieces.append(_bridge_in_height(below, above))
            elif below.bounds[1] < above.bounds[0]:
                pieces.append(_bridge_in_variable(below, above))
            pieces.append(above)
        return tuple(pieces)


def _bridge_in_height(below: Piece, above: Piece) -> Piece:
    bottom, top = below.h_m[1], above.h_m[0]
    lower, upper = np.array([1.0, bottom]) @ below.matrix, np.array([1.0, top]) @ above.matrix
    gain = (upper - lower) / (top - bottom)
    count = max(len(below.terms), len(above.terms))
    matrix = np.array([lower - gain * bottom, gain])[:, :count]
    return _piece(matrix, below.low, below.high, (bottom, top), bridge=True)


def straight_from(pieces: tuple[Piece, ...], start: float) -> tuple[Piece, ...]:
    """The same up to `start`, which lies on the last pieces, and their tangents from there on."""
    result = []
    for piece in pieces:
        if piece.high is not None:
            result.append(piece)
            continue
        constant, linear, square = piece.matrix.T
        tangent = np.column_stack([constant - square * start**2, linear + 2 * square * start])
        result.append(piece.model_copy(update={"high": start}))
        result.append(_piece(tangent if piece.terms_per_h_m else tangent[:1], start, None, piece.h_m, True))
    return tuple(result)


def _bridge_in_variable(below: Piece, above: Piece) -> Piece:
    start, end = below.bounds[1], above.bounds[0]
    first, last = below.matrix @ start ** np.arange(3), above.matrix @ end ** np.arange(3)
    slope = (last - first) / (end - start)
    matrix = np.column_stack([first - slope * start, slope])
    return _piece(matrix if below.terms_per_h_m else matrix[:1], start, end, below.h_m, bridge=True)


def _piece(
    matrix: Floats, low: float | None, high: float | None, h_m: tuple[float, float], bridge: bool = False
) -> Piece:
    terms, *gains = (tuple(row) for row in matrix.tolist())
    return Piece(
        low=low, high=high, h_m=h_m, terms=terms, terms_per_h_m=gains[0] if gains else (), bridge=bridge
    )


def _intensity_shape(lower: Segment, upper: Segment) -> Shape:
    """The paper's two pieces of C_g. A silo that collapses early gets two joined lines, or one."""
    line = replace(lower, high=None)
    joined = Shape((lower, replace(line, low=lower.high)), rises=True, simpler=Shape((line,), rises=True))
    return Shape((lower, upper), rises=True, simpler=joined)


HOPPER_SHAPES: dict[FactorName, Shape] = {
    "c_h": Shape((Segment(0),)),
    "c_g": _intensity_shape(Segment(1, high=0.4), Segment(1, low=0.5)),
    "c_phi": Shape((Segment(2),), scale=30.0),
    "c_mu": Shape((Segment(1),)),
}

WALL_SHAPES: dict[FactorName, Shape] = {
    "c_h": Shape((Segment(1, high=0.25), Segment(2, low=0.25, high=0.75), Segment(1, low=0.75))),
    "c_g": _intensity_shape(Segment(1, high=0.5, varies_with_height=True), Segment(2, low=0.6)),
    "c_phi": Shape((Segment(2, high=30.0), Segment(1, low=30.0)), scale=30.0),
    # The paper's parabola can meet its line at h_m = 0.7 only by losing its curvature. A bridge as wide as
    # those in PGA joins them and keeps every coefficient.
    "c_mu": Shape((Segment(2, h_m=(0.0, 0.6)), Segment(1, h_m=(0.7, 1.0), varies_with_height=True))),
}


_SLACK = 1e-11


def least_squares_above(design: Floats, targets: Floats, rows: Floats, floors: Floats) -> Floats:
    """The x of least |design x − targets| with rows x ≥ floors. The plain solution, if that meets them.

    Lawson and Hanson, Solving Least Squares Problems, chapter 23: the step from the plain solution is a
    problem of least distance, whose dual has only bounds.
    """
    plain = np.asarray(np.linalg.lstsq(design, targets, rcond=None)[0], float)
    shortfalls = floors - rows @ plain
    if (shortfalls <= _SLACK).all():
        return plain
    from scipy.optimize import lsq_linear  # Slow to import, and most fits never need it.

    unscale = np.linalg.inv(np.linalg.qr(design, mode="r"))
    dual = np.vstack([(rows @ unscale).T, shortfalls])
    last = np.eye(len(dual))[-1]
    residual = dual @ lsq_linear(dual, last, bounds=(0, np.inf), method="bvls", tol=1e-14).x - last
    return plain - unscale @ residual[:-1] / residual[-1]
