"""Steps that most families' set-ups share."""

import math
from collections.abc import Callable, Iterable
from functools import partial

from gearfea.case.spectrum import steps
from gearfea.case.tables import Analysis, Load, Steel, Toothed
from gearfea.errors import refuse
from gearfea.geometry.corrections import Corrections
from gearfea.geometry.part import Part
from gearfea.notes import Note, russian
from gearfea.rating.allowable import Allowable, allowable_contact
from gearfea.rating.inputs import RatingTable
from gearfea.setup import Member

_RELIEF_LENGTH = 0.5  # modules


def design_torque_Nm(load: Load) -> float:
    """What the fatigue cycle is solved for: K_A times the highest step of the spectrum."""
    highest = max(1.0, *(step.torque_share for step in steps(load)))
    return load.torque_Nm * load.application_factor * highest


def top_speed_rpm(load: Load) -> float:
    """Of gear 1, for centrifugal loads."""
    return load.speed_rpm * max(1.0, *(step.speed_share for step in steps(load)))


def contact_limit(
    key: str,
    steel: Steel,
    mates: Iterable[Steel],
    load: Load,
    diameter: float,
    rpm: float,
    angle: float,
    contacts_per_turn: float = 1,
    rolling_diameter: float | None = None,
    rating: RatingTable | None = None,
) -> Callable[[], Allowable]:
    """σ_HP, to be found when it is asked for. `rpm` is the nominal speed in the mesh."""
    pace = sum(step.speed_share * step.time_share for step in steps(load))
    return partial(
        allowable_contact,
        steel,
        key,
        pitch_diameter_mm=diameter,
        pitch_speed_m_s=math.pi * (rolling_diameter or diameter) * rpm / 60_000,
        working_angle=angle,
        cycles=60 * rpm * load.life_h * pace * contacts_per_turn,
        roughness_Ra_um=max(filter(None, (mate.roughness_Ra_um for mate in mates)), default=None),
        table=rating,
    )


def member(
    key: str,
    part: Part,
    steel: Toothed,
    load: Load,
    diameter: float,
    rpm: float,
    allowable: Callable[[], Allowable],
) -> Member:
    """`rpm` is its nominal spin; the centrifugal load is that of the spectrum's fastest step."""
    spin = rpm * top_speed_rpm(load) / load.speed_rpm if load.centrifugal else 0.0
    return Member(key, part, steel, diameter, allowable, spin, corrections_of(steel, part.module))


def line_load_radius(analysis: Analysis) -> float | None:
    """Where the case puts the line load on the first gear, if it says."""
    if analysis.load_diameter_mm is None:
        return None
    if analysis.load != "line":
        raise refuse("analysis.load_diameter_mm", 'needs analysis.load = "line"; or remove it')
    return analysis.load_diameter_mm / 2


def refuse_line_load(analysis: Analysis, drive: str) -> None:
    """For a drive that is solved in contact only."""
    if analysis.load != "contact":
        raise refuse("analysis.load", f'{drive} has no even line load; use "contact"')
    if analysis.load_diameter_mm:
        raise refuse("analysis.load_diameter_mm", f"{drive} has no even line load; remove it")


def load_notes(load: Load) -> list[Note]:
    """The assumptions behind `design_torque_Nm` and the static margins."""
    torque = design_torque_Nm(load)
    notes = []
    if len(steps(load)) > 1:
        notes.append(
            Note(
                f"Section 12 takes the highest step of the load spectrum, {torque:.5g} N·m",
                f"Раздел 12 проверен по наибольшей ступени нагрузки, {torque:.5g} Н·м",
            )
        )
    if load.peak_torque_Nm is None or load.peak_torque_Nm <= torque:
        notes.append(
            Note(
                f"No greater `peak_torque_Nm` is given: static margins are for {torque:.5g} N·m",
                f"Больший `peak_torque_Nm` не задан: статические запасы даны для {torque:.5g} Н·м",
            )
        )
    return notes


def directions(load: Load) -> dict[int, Note]:
    """The directions of the torque, and what each adds to the name of a mesh."""
    if load.reversing:
        return {1: Note(", ahead", ", передний ход"), -1: Note(", astern", ", задний ход")}
    return {1: Note("")}


def mesh_name(first: str, second: str, direction: Note) -> Note:
    return Note(
        f"{first} / {second}{direction}", f"{russian(first)} / {russian(second)}{direction.ru}"
    )


def corrections_of(steel: Toothed, module_mm: float) -> Corrections:
    length = steel.tip_relief_length_mm or _RELIEF_LENGTH * module_mm
    return Corrections(steel.tip_relief_um / 1000, length, steel.crowning_um / 1000)


def correction_notes(steel: Toothed, module_mm: float, name: str) -> list[Note]:
    if not steel.tip_relief_um or steel.tip_relief_length_mm:
        return []
    length = _RELIEF_LENGTH * module_mm
    note = Note(
        f"The tip relief is taken as {length:.3g} mm long; `tip_relief_length_mm` sets it",
        f"Длина модификации головки принята {length:.3g} мм; её задаёт `tip_relief_length_mm`",
    )
    return [note.about(name)]
