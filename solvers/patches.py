"""Unit loads on the flanks: smooth pressure patches that the mesh can resolve.

A line load is replaced by the sum of patches that does the same work on any smooth motion. The
two differ only close to the line, and `solvers.contact` adds that local dent in closed form.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.interpolate import BSpline

from gearfea.meshing.mesh import Indices, Mesh, Surface
from gearfea.solvers.elasticity import Array
from gearfea.solvers.surfaces import sample

_PATCH_PITCH = 0.3  # modules along the profile of tooth 0: no finer than its elements
_BLUR = 0.4  # of that pitch: evens out the width of the load that stands in for a line
_MARGIN = 0.1  # of the profile: nearer its ends that load is sharper than any mesh can follow
_SLICE_POINTS, _SLICE_WEIGHTS = np.polynomial.legendre.leggauss(4)


@dataclass(frozen=True, eq=False)
class LineLoads:
    """Normal forces on one side of the teeth, through the instants of a load cycle.

    They are placed by the flank's own coordinates, so they fit any mesh of the part.
    """

    side: int
    slices: Array  # boundaries along the face
    positions: Array  # of tooth 0 at each instant, in pitches
    instant: Indices  # the rest have one entry for each force
    tooth: Indices
    along: Array  # share of the flank's length from its root end
    slice: Indices
    force_N: Array


class _Functions:
    """B-splines in one coordinate, and the mix of them that stands in for a point load."""

    span = 0.0, 1.0  # where those along a profile are not zero

    def __init__(
        self, knots: Array, degree: int, points: Array, weights: Array, blur: float = 0
    ) -> None:
        self.count = len(knots) - degree - 1
        self.at = BSpline(knots, np.eye(self.count), degree)
        self.weighted = self.at(points) * weights[:, None]
        gram = self.at(points).T @ self.weighted
        if degree == 3:  # blurred, but with the force, moment and second moment kept
            jerk = self.at(points, 3)
            gram += blur**6 * jerk.T @ (jerk * weights[:, None])
        self.mix = BSpline(knots, np.linalg.inv(gram), degree)


class _Bump:
    """In place of `_Functions` along a flank with a band: one narrow hump, whatever the load.

    A mix of wide splines swings between pushing and pulling right up to the flank's ends.
    """

    count = 1

    def __init__(self, centre: float, half_width: float, points: Array, weights: Array) -> None:
        self._centre, self._half_width = centre, half_width
        self.span = centre - half_width, min(centre + half_width, 1.0)
        self.weighted = self.at(points) * weights[:, None]

    def at(self, along: Array) -> Array:
        return np.maximum(1 - ((along[:, None] - self._centre) / self._half_width) ** 2, 0) ** 2

    def mix(self, along: Array) -> Array:
        return np.full((len(along), 1), 1 / self.weighted.sum())


class ToothPatches:
    """The patches of one flank. Those of other teeth act on tooth 0 from afar, so are fewer."""

    def __init__(self, mesh: Mesh, surface: Surface, module: float) -> None:
        rule = sample(mesh, surface)
        steps = np.diff(mesh.points[surface.grid[:, surface.grid.shape[1] // 2]], axis=0)
        self.length = float(np.linalg.norm(steps, axis=1).sum())
        layers, distance = surface.w[::2], abs(surface.tooth)
        if distance == 0:
            spans, degree = max(4, round(self.length / (_PATCH_PITCH * module))), 2
        elif distance == 1:
            spans, degree = 3, 1
        else:
            headings = steps / np.linalg.norm(steps, axis=1, keepdims=True)
            # One span cannot follow the normals of a straight flank that runs into a rounding.
            rounded = headings[0] @ headings[1] > 1 - 1e-9 and headings[0] @ headings[-1] < 0.999
            spans, degree = 3 if rounded else 1, 1
            layers = layers[np.unique(np.r_[0 : len(layers) : 2, len(layers) - 1])]
        band, quadrature = surface.band, (rule.along, rule.along_weights)
        # Smooth along the profile: kinks there would ripple the load along a slanted line.
        order = min(3, spans)
        even = np.pad(np.linspace(0, 1, spans + 2 - order), order, "edge")
        self._profile = (
            _Bump(band.centre / self.length, band.half_width / self.length, *quadrature)
            if band
            else _Functions(even, order, *quadrature, _BLUR / spans)
        )
        as_elements = np.pad(np.repeat(layers, degree), 1, "edge")
        self._face = _Functions(as_elements, degree, rule.w, rule.w_weights)
        self.count = self._profile.count * self._face.count
        shares = sparse.kron(*(sparse.csr_array(f.weighted.T) for f in (self._profile, self._face)))
        inward = -rule.normals.reshape(-1, 3)
        # (patches, unknowns)
        self.forces = sum(
            sparse.kron(shares @ sparse.diags_array(inward[:, axis]) @ rule.shapes, unit, "csr")
            for axis, unit in enumerate(np.eye(3)[:, None])
        )
        self._mean_logs = self._log_distances()
        self._slice_mixes: dict[bytes, Array] = {}
        self._unresolved: dict[bytes, Array] = {}

    def _log_distances(self, cells: int = 240) -> Array:
        """∬ P_i(s) P_j(t) ln|s - t|: a half-plane's compliance between patches, unscaled."""
        start, end = self._profile.span
        cell = (end - start) / cells
        centres = start + cell * (np.arange(cells) + 0.5)
        apart = np.abs(centres[:, None] - centres)
        np.fill_diagonal(apart, math.exp(-1.5) * cell)  # the geometric mean distance in a cell
        patches = self._profile.at(centres) * cell
        return patches.T @ np.log(apart) @ patches

    def spread(self, along: Array) -> Array:
        """The geometric mean distance, in mm, within the load that stands in for a line here."""
        mix = self._profile.mix(np.clip(along, _MARGIN, 1 - _MARGIN))
        return self.length * np.exp(np.einsum("ni,ij,nj->n", mix, self._mean_logs, mix))

    def unresolved(self, slices: Array) -> Array:
        """(slices, slices): a half-space's compliance, for unit softness, under the part of each
        slice's load that changes too fast along the face for the mesh to follow."""
        key = slices.tobytes()
        if key not in self._unresolved:
            eighths = np.linspace(slices[:-1], slices[1:], 8, endpoint=False)
            ends = np.unique(np.r_[self._face.at.t, eighths.ravel(), slices[-1]])
            w, widths = (ends[1:] + ends[:-1]) / 2, np.diff(ends)
            even = ((slices[:-1, None] < w) & (w < slices[1:, None])) / np.diff(slices)[:, None]
            rest = even - self._along_face(slices) @ self._face.at(w).T
            spread = self.spread(np.linspace(0, 1, 21)).mean()
            boussinesq = np.diff(np.arcsinh((ends - w[:, None]) / spread)) / math.pi
            self._unresolved[key] = (rest * widths) @ boussinesq @ rest.T
        return self._unresolved[key]

    def _along_face(self, slices: Array) -> Array:
        key = slices.tobytes()
        if key not in self._slice_mixes:
            points = slices[:-1, None] + np.diff(slices)[:, None] * (1 + _SLICE_POINTS) / 2
            self._slice_mixes[key] = _SLICE_WEIGHTS @ self._face.mix(points) / 2
        return self._slice_mixes[key]

    def mixes(self, along: Array, slices: Array, index: Indices) -> Array:
        """(forces, patches): the patches that stand in for unit forces on some slices."""
        mixes = self._profile.mix(along)[:, :, None] * self._along_face(slices)[index, None, :]
        return mixes.reshape(len(along), self.count)


class Patches:
    """All unit loads of a body, numbered flank by flank."""

    def __init__(
        self, mesh: Mesh, sides: tuple[int, ...], module: float, teeth: int | None
    ) -> None:
        flanks = [s for s in mesh.surfaces if s.kind == "flank" and s.side in sides]
        self.flanks = {(s.side, s.tooth): ToothPatches(mesh, s, module) for s in flanks}
        ends = np.cumsum([0, *(flank.count for flank in self.flanks.values())])
        self.numbers = {key: slice(ends[i], ends[i + 1]) for i, key in enumerate(self.flanks)}
        self.forces = sparse.vstack([flank.forces for flank in self.flanks.values()], format="csr")
        self.first_tooth = min(s.tooth for s in flanks)
        self.last_tooth = max(s.tooth for s in flanks)
        self._period = teeth if self.last_tooth - self.first_tooth + 1 == teeth else None

    def wrapped(self, tooth: Indices) -> Indices:
        """Tooth numbers as the mesh has them, if it holds a whole wheel."""
        if self._period is None:
            return tooth
        return (tooth - self.first_tooth) % self._period + self.first_tooth

    def amplitudes(self, loads: LineLoads) -> Array:
        """(instants, patches). A load on a tooth beyond the model is left out."""
        result = np.zeros((len(loads.positions), self.forces.shape[0]))
        teeth = self.wrapped(loads.tooth)
        for (side, tooth), flank in self.flanks.items():
            mine = np.flatnonzero(teeth == tooth)
            if side == loads.side and len(mine):
                add = sparse.csr_array(
                    (loads.force_N[mine], (loads.instant[mine], np.arange(len(mine)))),
                    shape=(len(result), len(mine)),
                )
                mixes = flank.mixes(loads.along[mine], loads.slices, loads.slice[mine])
                result[:, self.numbers[side, tooth]] = add @ mixes
        return result
