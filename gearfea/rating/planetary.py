"""A planetary stage, section 9: each mesh is rated as a pair, seen from the carrier."""

import math
from typing import NamedTuple

from gearfea.case import planetary_meshes
from gearfea.case.meshes import Mesh
from gearfea.case.planetary import PlanetaryCase
from gearfea.notes import Note, Origin
from gearfea.rating.allowable import allowable_contact
from gearfea.rating.checks import RatedMesh, judge
from gearfea.rating.cylindrical import checked_model
from gearfea.rating.duty import duty_of
from gearfea.rating.mesh import Member, open_mesh
from gearfea.rating.result import Rating
from gearfea.rating.sheet import Lacking
from gearfea.rating.verdict import check_parts, conclude, refuse_unused

_FLOATING = 1.1  # 9-1 to 9-4
_FLOATING_OVER_THREE = 1.2  # the top of the section's first estimate
_FITTED_DIAMETERS = (100, 1000)  # within which 9-5 gives sound values


class LoadShare(NamedTuple):
    """K_c: the load on the most loaded planet / the mean."""

    value: float
    clause: str
    origin: Origin
    assumptions: tuple[Note, ...] = ()


def load_share(case: PlanetaryCase, train: planetary_meshes.Train | None = None) -> LoadShare:
    """K_c of a stage whose dimensions are known: the case's own, or that of section 9."""
    stage = case.stage
    if stage.load_sharing_factor is not None:
        return LoadShare(stage.load_sharing_factor, "9", "given")
    if case.rating.floating_member:
        # A floating member has two freedoms, so it evens out three planets and no more.
        return LoadShare(_FLOATING if stage.planets <= 3 else _FLOATING_OVER_THREE, "9", "computed")
    rigid = Note(
        "K_c is that of a stage with no floating member; see rating.floating_member and "
        "stage.load_sharing_factor",
        "K_c принят для передачи без плавающих звеньев; см. rating.floating_member и "
        "stage.load_sharing_factor",
    )
    inner = (train or planetary_meshes.train(case)).meshes[1]
    pair, duty = inner.pair, duty_of(inner.case.load)
    diameter, speed = pair.pitch_diameters[1], duty.speed_rpm * duty.flank_speed_share
    try:
        allowable = allowable_contact(
            case.ring,
            "ring",
            pitch_diameter_mm=diameter,
            pitch_speed_m_s=math.pi * pair.working_diameters[0] * speed / 60_000,
            working_angle=pair.working_angle,
            cycles=duty.turns * pair.teeth[0] / pair.teeth[1] * stage.planets,
            roughness_Ra_um=inner.case.gear1.roughness_Ra_um,
            table=case.rating,
            spectrum_factor=duty.spectrum_factor(3),
        ).value_MPa
    except Lacking:
        return LoadShare(2, "9", "assumed", (rigid,))
    notes = [rigid]
    if not _FITTED_DIAMETERS[0] <= diameter <= _FITTED_DIAMETERS[1]:
        notes.append(
            Note(
                f"9-5 is held at the end of 100…1000 mm, and the ring has {diameter:.0f} mm",
                f"Формула 9-5 взята по границе 100…1000 мм; диаметр эпицикла {diameter:.0f} мм",
            )
        )
    value = min(rigid_share(diameter, allowable), stage.planets)
    return LoadShare(value, "9-5", "computed", tuple(notes))


def rigid_share(ring_diameter_mm: float, allowable_MPa: float) -> float:
    """9-5, and never less than with a floating member."""
    d = min(max(ring_diameter_mm, _FITTED_DIAMETERS[0]), _FITTED_DIAMETERS[1])
    stress = min(allowable_MPa, 900)
    fit = 3.716 - 0.0037 * d - 0.002 * stress + 0.185e-5 * d**2 + 0.129e-5 * d * stress
    return max(fit, _FLOATING_OVER_THREE)


def rate_planetary(case: PlanetaryCase, train: planetary_meshes.Train | None = None) -> Rating:
    """Both meshes of the most loaded planet. `train` is the case's, if that is at hand."""
    check_parts(case.rating, (*case.gears, "sun_mesh", "ring_mesh"))
    refuse_unused(case.rating, "bevel_mounting")
    train = train or planetary_meshes.train(case)
    share = load_share(case, train)
    return conclude(case, [_rated(case, mesh, share) for mesh in train.meshes], train.warnings)


def _rated(case: PlanetaryCase, source: Mesh, share: LoadShare) -> RatedMesh:
    pair = source.pair
    first, second = (
        Member(key, case.gears[key], teeth, contacts, idler, thin_rim=key != "sun")
        for key, teeth, contacts, idler in zip(
            source.tables, pair.teeth, source.contacts_per_turn, source.idlers, strict=True
        )
    )
    mesh = open_mesh(
        (first, second),
        duty_of(source.case.load, share.value),  # 9-1 to 9-4
        case.rating,
        case.stage.accuracy_grade,
        source.name,
        case.rating.ring_mesh if pair.internal else case.rating.sun_mesh,
    )
    mesh.sheet.put("K_c", share.value, share.clause, share.origin)
    mesh.sheet.assumptions += share.assumptions
    with source.own_keys():
        model = checked_model(mesh, source.case, pair)
    return judge(mesh, model, name_the_mesh=True)
