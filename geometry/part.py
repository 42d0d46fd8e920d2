"""What a tooth family supplies: the outline of a tooth, its sweep along the face, its motion.

A part is drawn in a plane chart (u, v) at each face position w. Tooth 0 stands on the u axis,
and teeth are numbered, and sides signed, towards +v. `place` takes the chart into the part's
frame. Parts are frozen dataclasses that compare by value, because FE models are cached on them.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from gearfea.geometry.curves import Array, Curve, arc, joined, polar
from gearfea.geometry.features import Feature
from gearfea.geometry.poses import slide, turn
from gearfea.geometry.section import Edge, Region

_NO_LAND = 1e-5  # in modules: a shorter land is left out


@dataclass(frozen=True, kw_only=True)
class Part(ABC):
    """A body with equal teeth at an equal pitch."""

    name: str = field(compare=False)
    teeth: int
    module: float  # the size of a tooth, about pitch / π: mesh sizes scale with it
    face: tuple[float, float]  # the range of w
    turns: ClassVar[bool] = False  # about its z axis

    @abstractmethod
    def side(self, side: int) -> tuple[Curve, ...]:
        """Side +1 or -1 of tooth 0, from root to tip: "fillet" curves, then "flank" curves.

        The lands between the sides are added by `pitch_curves`.
        """

    @abstractmethod
    def section(self, reach: int) -> tuple[Region, ...]:
        """The FE section with its supports, and at least `reach` teeth each side of tooth 0."""

    @abstractmethod
    def advance(self, pitches: ArrayLike) -> Array:
        """The pose after moving by so many pitches towards +v."""

    @abstractmethod
    def orbit(self, points: Array) -> tuple[Array, Array]:
        """For points (..., 3): a level in mm that motion keeps, and their phase in pitches."""

    @abstractmethod
    def velocity(self, points: Array) -> Array:
        """Motion of points (..., 3), in mm per pitch."""

    @abstractmethod
    def land(self, start: Array, end: Array, t: Array) -> Array:
        """Chart points at shares t of the way along the level line from `start` to `end`."""

    def place(self, uv: Array, w: Array) -> Array:
        """Chart points (..., 2) at face positions w, in the part's frame. Must be right-handed."""
        return np.concatenate([uv, np.broadcast_to(w, uv.shape[:-1])[..., None]], -1)

    def axes(self, points: Array) -> Array:
        """The tooth's radial, tangential and axial directions at points, as rows (..., 3, 3)."""
        return self.advance(self.orbit(points)[1])[..., :3, :3].swapaxes(-1, -2)

    @property
    def creases(self) -> tuple[float, ...]:
        """Face positions where `place` has a kink, such as the apex of a herringbone."""
        return ()

    @property
    def tapered(self) -> bool:
        """Whether the curves change with w in the chart."""
        return False

    @property
    def features(self) -> tuple[Feature, ...]:
        """What CAD cuts from the toothed blank, or adds to it."""
        return ()

    def own_solid(self) -> Any:
        """A `cq.Solid`, for a part that the common builder cannot make."""
        return None

    @property
    def mid_face(self) -> float:
        return (self.face[0] + self.face[1]) / 2

    @property
    def width(self) -> float:
        return self.face[1] - self.face[0]

    @property
    def numbers(self) -> range:
        """Of all the teeth, with tooth 0 in the middle."""
        return range(-((self.teeth - 1) // 2), self.teeth // 2 + 1)

    def modelled_teeth(self, reach: int) -> range:
        """The numbers of the teeth in `section(reach)`."""
        return range(-reach, reach + 1)

    def stretch(self, side: int, role: str) -> Curve:
        """The fillet or the flank of one side of tooth 0, as one curve from root to tip."""
        return joined([curve for curve in self.side(side) if curve.role == role], self.mid_face)

    def _lands(self) -> tuple[list[Curve], list[Curve]]:
        """The tip of tooth 0 and the root after it; each list is empty if the sides meet."""
        minus, plus = self.side(-1), self.side(1)
        following = minus[0].moved(self.advance(1))
        tip = Curve("tip", lambda t, w: self.land(minus[-1].at(1, w), plus[-1].at(1, w), t))
        root = Curve("root", lambda t, w: self.land(plus[0].at(0, w), following.at(0, w), t))
        least = _NO_LAND * self.module
        tips, roots = ([c] if c.length(self.mid_face) > least else [] for c in (tip, root))
        return tips, roots

    def pitch_curves(self) -> tuple[Curve, ...]:
        """One pitch of the outline, towards +v: tooth 0, then the root land after it."""
        tip, root = self._lands()
        descent = (curve.backwards() for curve in reversed(self.side(1)))
        return (*self.side(-1), *tip, *descent, *root)

    def tooth_edges(self, reach: int) -> tuple[Edge, ...]:
        """The modelled teeth, from mid-gap before the first to mid-gap after the last."""
        tip, root = self._lands()
        halves = {
            1: [land.part(0.5, 0) for land in root],
            -1: [land.part(0.5, 1).moved(self.advance(-1)) for land in root],
        }
        fillet = {s: joined([*halves[s], self.stretch(s, "fillet")], self.mid_face) for s in halves}
        flank = {s: self.stretch(s, "flank") for s in halves}
        edges = []
        for tooth in self.modelled_teeth(reach):
            pose = self.advance(tooth)
            edges += [
                Edge(fillet[-1].moved(pose), "fillet", tooth, -1),
                Edge(flank[-1].moved(pose), "flank", tooth, -1),
                *(Edge(land.moved(pose), "tip", tooth) for land in tip),
                Edge(flank[1].moved(pose), "flank", tooth, 1),
                Edge(fillet[1].moved(pose), "fillet", tooth, 1),
            ]
        return tuple(edges)


@dataclass(frozen=True, kw_only=True)
class Wheel(Part):
    """A part that turns about its z axis, which is also the origin of its chart."""

    turns: ClassVar[bool] = True

    def advance(self, pitches: ArrayLike) -> Array:
        return turn(np.multiply(pitches, math.tau / self.teeth))

    def orbit(self, points: Array) -> tuple[Array, Array]:
        x, y = points[..., 0], points[..., 1]
        return np.hypot(x, y), np.arctan2(y, x) * self.teeth / math.tau

    def velocity(self, points: Array) -> Array:
        return np.cross((0.0, 0.0, math.tau / self.teeth), points)

    def land(self, start: Array, end: Array, t: Array) -> Array:
        first, last = (point[..., 0] + 1j * point[..., 1] for point in (start, end))
        return polar(np.abs(first), np.angle(first) + t * np.angle(last / first))

    @property
    def outside_diameter(self) -> float | None:
        """That of a ring, whose teeth point inwards; None for external teeth."""
        return None

    def modelled_teeth(self, reach: int) -> range:
        return super().modelled_teeth(reach) if 2 * reach + 2 < self.teeth else self.numbers

    def toothed_loop(self, reach: int) -> tuple[Edge, ...]:
        """The whole circumference: the modelled teeth, and the bare root circle between them.

        A whole wheel costs few elements more than a sector, and has no cut boundary.
        """
        edges = self.tooth_edges(reach)
        bare = self.teeth - len(self.modelled_teeth(reach))
        if not bare:
            return edges
        last = edges[-1].curve

        def root_circle(t: Array, w: Array) -> Array:
            u, v = np.moveaxis(last.at(0, w), -1, 0)
            return polar(np.hypot(u, v), np.arctan2(v, u) + t * bare * math.tau / self.teeth)

        return (*edges, Edge(Curve("root", root_circle), "bare"))

    def held_disc(self, reach: int, diameter: float) -> tuple[Region, ...]:
        """The section of a plain wheel that is held on a circle."""
        support = Edge(arc("body", diameter / 2, -math.pi, math.pi), "support")
        return (Region((self.toothed_loop(reach), (support,)), self.face),)


@dataclass(frozen=True, kw_only=True)
class Bar(Part):
    """A rack: teeth that point towards +x and slide along y. CAD centres `teeth` of them on 0."""

    pitch: float
    back: float  # u of the face opposite the teeth

    def advance(self, pitches: ArrayLike) -> Array:
        return slide(y=np.multiply(pitches, self.pitch))

    def orbit(self, points: Array) -> tuple[Array, Array]:
        return points[..., 0], points[..., 1] / self.pitch

    def velocity(self, points: Array) -> Array:
        return np.broadcast_to((0.0, self.pitch, 0.0), points.shape)

    def land(self, start: Array, end: Array, t: Array) -> Array:
        return start + t[..., None] * (end - start)
