"""The solid of a bevel gear: its toothed wall, closed by two cones and the hub."""

import math
from dataclasses import dataclass, fields

import cadquery as cq
from OCP.BRepPrimAPI import BRepPrimAPI_MakeRevol
from OCP.Geom import Geom_ConicalSurface
from OCP.gp import gp, gp_Ax3, gp_Dir, gp_Pnt
from OCP.ShapeFix import ShapeFix_Shape
from OCP.TopAbs import TopAbs_FORWARD
from OCP.TopoDS import TopoDS_Face, TopoDS_Shape

from gearfea.geometry.bevel import BevelWheel
from gearfea.geometry.cad.errors import CadError
from gearfea.geometry.cad.patches import SURFACE_TOLERANCE
from gearfea.geometry.cad.walls import bounded_face, enclosed, tooth_strips, wall, wire
from gearfea.geometry.curves import Array, Curve

_ITERATIONS = 5  # each gains the square of tooth height / cone distance


@dataclass(frozen=True, kw_only=True)
class _ConeEnded(BevelWheel):
    """The same surfaces, sliced by cones square to the pitch cone instead of by spheres."""

    def _sphere(self, uv: Array, w: Array) -> Array:
        return w + self.beyond_sphere(self.polar_angle(uv), w)

    def place(self, uv: Array, w: Array) -> Array:
        return super().place(uv, self._sphere(uv, w))

    def side(self, side: int) -> tuple[Curve, ...]:
        def on_cones(curve: Curve) -> Curve:
            def formula(t: Array, w: Array) -> Array:
                uv = curve.at(t, w)
                for _ in range(_ITERATIONS):
                    uv = curve.at(t, self._sphere(uv, w))
                return uv

            return Curve(curve.role, formula)

        return tuple(map(on_cones, super().side(side)))


def _end_cone(
    wheel: BevelWheel, rim: TopoDS_Shape, hub: cq.Shape, foot: tuple[float, float]
) -> TopoDS_Face:
    """The face between a rim of the teeth and the hub's circle through (radius, z)."""
    circle = min(
        hub.edges("%CIRCLE").Edges(),
        key=lambda edge: math.dist((edge.radius(), edge.arcCenter().z), foot),
    )
    frame = gp_Ax3(gp_Pnt(0, 0, foot[1]), gp_Dir(0, 0, -1), gp_Dir(1, 0, 0))
    cone = Geom_ConicalSurface(frame, math.pi / 2 - wheel.tooth.cone_angle, foot[0])
    return bounded_face(cone, rim, wire([circle.wrapped.Oriented(TopAbs_FORWARD)]))


def bevel_solid(wheel: BevelWheel) -> cq.Solid:
    """The whole gear, with its apex at the origin."""
    part = _ConeEnded(**{field.name: getattr(wheel, field.name) for field in fields(wheel)})
    teeth = wall(tooth_strips(part, part.face, range(part.teeth)), part.module)
    outline = cq.Wire.makePolygon([(radius, 0, z) for radius, z in wheel.hub])
    hub = cq.Shape.cast(BRepPrimAPI_MakeRevol(outline.wrapped, gp.OZ_s()).Shape())
    faces = [
        *teeth.faces,
        *(face.wrapped for face in hub.Faces()),
        _end_cone(wheel, teeth.rims[0], hub, wheel.hub[0]).Reversed(),
        _end_cone(wheel, teeth.rims[1], hub, wheel.hub[-1]),
    ]
    # The kernel adds what a face on a cone needs: a seam, and its edges in the cone's parameters.
    mending = ShapeFix_Shape(enclosed(faces))
    mending.SetMaxTolerance(2 * SURFACE_TOLERANCE * wheel.module)
    mending.Perform()
    solid = cq.Shape.cast(mending.Shape())
    if not (isinstance(solid, cq.Solid) and solid.isValid()):
        raise CadError("its back cone and teeth make no valid solid")
    return solid
