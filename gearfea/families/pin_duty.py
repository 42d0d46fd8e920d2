"""A wheel on pins. A pin is a beam that rests on the middles of its two plates."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from gearfea.case.tables import Analysis, Fatigue, Steel
from gearfea.families.arc_duty import ArcDuty
from gearfea.geometry.curves import Array
from gearfea.geometry.kinematics import ContactPoints
from gearfea.geometry.pins import Pins
from gearfea.materials.resolve import resolve_material
from gearfea.notes import Note, Quantity, russian
from gearfea.pipeline.duty import Modelled, Need, SolvedDuty
from gearfea.pipeline.mesh_duty import Yielding, kinematics_of
from gearfea.rating.allowable import Allowable
from gearfea.section12 import assess, checks, quantities, strength_of, summarise
from gearfea.section12.tensors import von_mises
from gearfea.solvers.elasticity import Elastic
from gearfea.solvers.patches import LineLoads

PIN = Note("pin", "цевка")
_BEAM = Note(
    "Judged as a round beam simply supported at the middles of its plates, under the solved "
    "contact loads, and not by FE; the plates and the pins' joints with them are not judged",
    "Проверена как круглая балка на шарнирных опорах в серединах щёк под найденной контактной "
    "нагрузкой, а не МКЭ; щёки и соединения цевок с ними не проверяются",
)


def _moment_lines(pins: Pins, w: Array) -> Array:
    """The bending moment at each face position from a unit force at each."""
    x = w - pins.mid_face + pins.span / 2
    return np.minimum.outer(x, x) * (pins.span - np.maximum.outer(x, x)) / pins.span


def beam_compliance(pins: Pins, material: Elastic, w: Array) -> Array:
    """Deflection at each face position per unit force at each: bending, and Timoshenko's shear."""
    x, moment = w - pins.mid_face + pins.span / 2, _moment_lines(pins, w)
    near, far = np.minimum.outer(x, x), pins.span - np.maximum.outer(x, x)
    area, inertia = math.pi * pins.diameter**2 / 4, math.pi * pins.diameter**4 / 64
    shear_share = 6 * (1 + material.poisson_ratio) / (7 + 6 * material.poisson_ratio)
    bending = (pins.span**2 - near**2 - far**2) / (6 * material.modulus_MPa * inertia)
    return moment * (bending + 1 / (shear_share * material.shear * area))


def beam_stresses(pins: Pins, loads: LineLoads) -> tuple[float, float]:
    """The greatest bending stress in a pin, and the greatest shear stress on its neutral axis."""
    w, own = (loads.slices[1:] + loads.slices[:-1]) / 2, loads.tooth == 0
    forces = np.zeros((len(loads.positions), len(w)))
    np.add.at(forces, (loads.instant[own], loads.slice[own]), loads.force_N[own])
    moment = np.max(forces @ _moment_lines(pins, w))
    reaction = np.max(forces.sum(axis=1) / 2 + np.abs(forces @ (w - pins.mid_face)) / pins.span)
    area = math.pi * pins.diameter**2 / 4
    return float(moment / (area * pins.diameter / 8)), float(4 * reaction / (3 * area))


@dataclass(frozen=True)
class PinStrength:
    """What section 12 needs to judge a pin."""

    steel: Steel
    fatigue: Fatigue
    allowable_contact: Callable[[], Allowable]
    reversing: bool


@dataclass(frozen=True, kw_only=True)
class PinDuty(ArcDuty):
    """Its only member is the wheel. With a `strength`, it judges the pins too."""

    pins: Pins
    material: Elastic
    strength: PinStrength | None = None

    def needs(self) -> tuple[Need, ...]:
        reach = max(2, kinematics_of(self.engagement).reach)
        return (Need(self.members[0], self.engagement.sides[0], reach),)

    def at_peak(self) -> "PinDuty | None":
        """The pins' static margins come with their other checks."""
        if self.peak_work is None or self.peak_work <= self.work:
            return None
        return replace(self, work=self.peak_work, strength=None)

    def yielding(
        self, which: int, points: ContactPoints, along: Array, parts: Mapping[str, Modelled]
    ) -> Yielding:
        if which == 0:
            return super().yielding(which, points, along, parts)
        w = kinematics_of(self.engagement).w[points.slice]
        same_pin = points.pair == points.pair[:, None]
        # With this spread the dent is a cylinder's, to its axis: (2/π)·softness·q·(ln(2d/a) - ½).
        spread = np.full(len(w), self.pins.diameter / math.e)
        compliance = same_pin * beam_compliance(self.pins, self.material, w)
        return Yielding(compliance, spread, self.material.softness)

    def _judged(self, solved: SolvedDuty, given: PinStrength) -> SolvedDuty:
        """Section 12 at the outer fibre and on the neutral axis of a pin that does not turn."""
        material = resolve_material(given.steel, "rack")
        strength = strength_of(material, given.fatigue, self.pins.diameter)
        allowable = given.allowable_contact()
        bending, shear = beam_stresses(self.pins, solved.loads[self.members[0]])
        loaded = np.array([[0, 0, bending, 0, 0, 0], [0, 0, 0, 0, shear, 0]])
        overload = von_mises(loaded) * (self.peak_work or 0) / self.work
        margins = assess([-loaded if given.reversing else 0 * loaded, loaded], strength, overload)
        pressure = solved.contact.peak_pressure_MPa
        fatigue = summarise(margins, strength, pressure, allowable.value_MPa)
        rows = (
            Quantity("bending_MPa", "σ_b", bending, "MPa", Note("bending stress", "изгиб")),
            Quantity("shear_MPa", "τ", shear, "MPa", Note("shear stress", "срез")),
            *strength.quantities,
            *quantities(fatigue),
        )
        about_pin = (
            row._replace(key=f"pin.{row.key}", label=Note(row.label, russian(row.label)).about(PIN))
            for row in rows
            if row.value  # most components of a beam's stress are nil
        )
        sources = material, strength, allowable
        warnings = *fatigue.warnings, *(note for source in sources for note in source.warnings)
        assumptions = _BEAM, *(note for source in sources for note in source.assumptions)
        subject = Note(f"{PIN} ({self.name})", f"{PIN.ru} ({self.name.ru})")
        return replace(
            solved,
            contact=replace(solved.contact, quantities=(*solved.contact.quantities, *about_pin)),
            warnings=(*solved.warnings, *(note.about(PIN) for note in warnings)),
            assumptions=(*solved.assumptions, *(note.about(PIN) for note in assumptions)),
            checks=checks(fatigue, strength, subject),
        )

    def solve(self, parts: Mapping[str, Modelled], analysis: Analysis) -> SolvedDuty:
        solved = super().solve(parts, analysis)
        return self._judged(solved, self.strength) if self.strength else solved
