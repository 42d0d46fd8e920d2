"""Section 12 on one part."""

from dataclasses import dataclass

from gearfea.case.tables import Fatigue
from gearfea.materials.resolve import Material, resolve_material
from gearfea.notes import Note
from gearfea.pipeline.corners import corner_notes
from gearfea.pipeline.mesh_error import CONVERGED, estimated_error
from gearfea.pipeline.result import GearResult, Refinement
from gearfea.pipeline.second_solver import resolved
from gearfea.pipeline.stresses import Stresses
from gearfea.rating.allowable import Allowable
from gearfea.rating.result import Rating
from gearfea.section12 import Check, Margins, Strength, assess, checks, strength_of, summarise
from gearfea.setup import Member
from gearfea.solvers.backend import Backend

_PRESSURE_ERROR = 0.025  # σ_H moves by less between the mesh presets
_SOLVERS_AGREE = 0.001, 0.02  # in displacement, in stress


@dataclass(frozen=True)
class Capacity:
    """What a part can bear. It is found first, so that missing data cost no FE run."""

    material: Material
    strength: Strength
    allowable: Allowable


@dataclass(frozen=True, eq=False)
class Judged:
    result: GearResult
    stresses: Stresses
    margins: Margins
    capacity: Capacity
    checks: tuple[Check, ...]
    warnings: tuple[Note, ...]
    assumptions: tuple[Note, ...]


def capacity_of(
    member: Member, fatigue: Fatigue, rating: Rating | None, soft_root: bool
) -> Capacity:
    material = resolve_material(member.steel, member.table)
    strength = strength_of(material, fatigue, member.diameter_mm, soft_root)
    rated = [
        gear.allowable_contact_MPa
        for mesh in (rating.meshes if rating else ())
        for gear in mesh.gears
        if gear.key == member.table and gear.allowable_contact_MPa
    ]
    allowable = Allowable(min(rated), (), (), ()) if rated else member.allowable_contact()
    return Capacity(material, strength, allowable)


def _doubts(result: GearResult, made: tuple[Check, ...]) -> list[Note]:
    """Where the numerical error could change the verdict."""
    notes = []
    for check in made:
        error = _PRESSURE_ERROR if check.key == "n_contact" else result.stress_error
        if check.margin is not None and abs(check.margin / check.required - 1) <= error:
            figures = f"{check.symbol} = {check.margin:.3f}", f"{100 * error:.1f} %"
            notes.append(
                Note(
                    f"{figures[0]} is within the mesh error ({figures[1]}) of the required "
                    f"{check.required:g}; confirm it with --converge or the fine mesh",
                    f"{figures[0]} отличается от требуемого {check.required:g} меньше, чем на "
                    f"погрешность сетки ({figures[1]}); уточните с --converge или на мелкой сетке",
                )
            )
    change = result.convergence[-1].change if result.convergence else 0.0
    if change is None or abs(change) >= CONVERGED:
        notes.append(
            Note(
                "The root stress did not settle within 1 % on the meshes that fit in memory",
                "Напряжение у корня не сошлось до 1 % на сетках, помещающихся в память",
            )
        )
    if second := result.solver_check:
        gaps = second.displacement_difference, abs(second.root_stress_difference)
        if gaps[0] > _SOLVERS_AGREE[0] or gaps[1] > _SOLVERS_AGREE[1]:
            moved, stressed = (f"{100 * gap:.2f} %" for gap in gaps)
            notes.append(
                Note(
                    f"The solvers differ by {moved} in displacement and {stressed} in root "
                    "stress; the margins are the second solver's, so confirm them on the fine mesh",
                    f"Решатели расходятся на {moved} по перемещениям и на {stressed} по "
                    "напряжению у корня; запасы даны по второму, уточните их на мелкой сетке",
                )
            )
    if result.worst_place.region == "body" or result.static_place.region == "body":
        notes.append(
            Note(
                "The worst point lies in the body, not in a fillet. The mesh is coarse there and "
                "the error estimate does not cover it",
                "Опасная точка лежит в теле детали, а не в галтели. Сетка там крупная, и оценка "
                "погрешности на неё не распространяется",
            )
        )
    return notes


def judge_part(
    stresses: Stresses,
    capacity: Capacity,
    contact_MPa: float,
    convergence: tuple[Refinement, ...],
    second: Backend | None,
) -> Judged:
    member, mesh = stresses.part.member, stresses.part.model.mesh
    strength, allowable = capacity.strength, capacity.allowable
    margins = assess(stresses.history, strength, stresses.peak_equivalents.max(axis=0))
    fatigue = summarise(margins, strength, contact_MPa, allowable.value_MPa)
    again = resolved(stresses, fatigue, second) if second else None
    if again:
        final = assess(again.history, strength, again.peak_equivalent)
        fatigue = summarise(final, strength, contact_MPa, allowable.value_MPa)
    result = GearResult(
        key=member.key,
        name=member.part.name,
        teeth=member.part.teeth,
        root_stress_MPa=again.root_stress if again else stresses.root_stress,
        root_stress_place=stresses.place(stresses.root_peak[1]),
        stress_error=estimated_error(stresses),
        fatigue=fatigue,
        worst_place=stresses.place(fatigue.point),
        static_place=stresses.place(fatigue.static_point),
        material=capacity.material.properties,
        strength=(*strength.quantities, *allowable.quantities),
        fillets=stresses.fillet_histories(),
        unknowns=mesh.unknowns,
        elements=len(mesh.tets),
        convergence=convergence,
        solver_check=again.check if again else None,
    )
    name = member.part.name
    made = checks(fatigue, strength, name)
    sources = capacity.material, strength, allowable
    warnings = [
        *fatigue.warnings,
        *_doubts(result, made),
        *corner_notes(stresses.corner_stress, stresses.root_stress),
        *(n for s in sources for n in s.warnings),
    ]
    return Judged(
        result,
        stresses,
        margins,
        capacity,
        made,
        tuple(note.about(name) for note in warnings),
        tuple(note.about(name) for source in sources for note in source.assumptions),
    )
