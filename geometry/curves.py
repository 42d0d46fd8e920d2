"""Plane curves, which may change along the face of a part."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Role = Literal["root", "fillet", "flank", "tip", "body"]


@dataclass(frozen=True, eq=False)
class Curve:
    """A smooth curve: `formula(t, w)` gives points (..., 2) for t in [0, 1] at face position w."""

    role: Role
    formula: Callable[[Array, Array], Array]

    def at(self, t: ArrayLike, w: ArrayLike) -> Array:
        along, across = np.broadcast_arrays(np.asarray(t, float), np.asarray(w, float))
        return self.formula(along, across)

    def backwards(self) -> "Curve":
        return Curve(self.role, lambda t, w: self.at(1 - t, w))

    def mirrored(self) -> "Curve":
        """The image on the other side of the tooth's centre line."""
        return Curve(self.role, lambda t, w: self.at(t, w) * (1.0, -1.0))

    def part(self, start: float, end: float) -> "Curve":
        return Curve(self.role, lambda t, w: self.at(start + (end - start) * t, w))

    def moved(self, pose: Array) -> "Curve":
        """Moved by the in-plane part of a 4×4 pose."""
        return Curve(self.role, lambda t, w: self.at(t, w) @ pose[:2, :2].T + pose[:2, 3])

    def length(self, w: float) -> float:
        return float(running_length(self.at(np.linspace(0, 1, 65), w))[-1])


def running_length(points: Array) -> Array:
    """Distance along a polyline to each of its points."""
    steps = np.linalg.norm(np.diff(points, axis=0), axis=-1)
    return np.concatenate([[0.0], np.cumsum(steps)])


def point_at(points: Array, distance: float) -> Array:
    """The point of a polyline at a distance along it."""
    return np.array([np.interp(distance, running_length(points), axis) for axis in points.T])


def polar(radius: ArrayLike, angle: ArrayLike) -> Array:
    return np.stack([np.multiply(radius, np.cos(angle)), np.multiply(radius, np.sin(angle))], -1)


def line(role: Role, start: ArrayLike, end: ArrayLike) -> Curve:
    first, last = np.asarray(start, float), np.asarray(end, float)
    return Curve(role, lambda t, _: first + t[..., None] * (last - first))


def arc(role: Role, radius: float, start: float, end: float, centre: ArrayLike = (0, 0)) -> Curve:
    """A circular arc between two polar angles about `centre`."""
    origin = np.asarray(centre, float)
    return Curve(role, lambda t, _: origin + polar(radius, start + t * (end - start)))


def joined(curves: Sequence[Curve], w: float) -> Curve:
    """Curves that follow one another, as one; each gets a share of t by its length at w."""
    if len(curves) == 1:
        return curves[0]
    ends = np.cumsum([0.0, *(curve.length(w) for curve in curves)])
    ends /= ends[-1]

    def formula(t: Array, across: Array) -> Array:
        piece = np.searchsorted(ends[1:-1], t)
        points = np.empty((*t.shape, 2))
        for i, curve in enumerate(curves):
            mine = piece == i
            points[mine] = curve.at((t[mine] - ends[i]) / (ends[i + 1] - ends[i]), across[mine])
        return points

    return Curve(curves[-1].role, formula)
