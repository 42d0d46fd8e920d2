"""The analytic rating beside the FE result."""

from gearfea.case.tables import Case
from gearfea.errors import InputError
from gearfea.family import family_of
from gearfea.notes import Note
from gearfea.pipeline.result import Comparison, ContactResult, GearResult
from gearfea.rating.result import Rating
from gearfea.section12 import Check


def rating_of(case: Case) -> tuple[Rating | None, list[Note]]:
    """The rating, if the family has one, and what the reader of an FE result must know of it."""
    rate = family_of(case.kind).rate
    if rate is None:
        return None, []
    try:
        rating = rate(case)
    except InputError as error:  # outside the guide's range; the FE model has no such limit
        cause = "; ".join(map(str, error.problems))
        return None, [
            Note(
                f"No analytic rating is made: {cause}", f"Аналитический расчёт не выполнен: {cause}"
            )
        ]
    notes = [note.about(Note("Rating", "Аналитический расчёт")) for note in rating.warnings]
    return rating, notes


def failed_check(rating: Rating | None) -> Check | None:
    """The rating's governing check if it fails, in the form of section 12's."""
    if rating is None or rating.status != "fail" or rating.governing is None:
        return None
    check = rating.governing
    symbol = Note(f"{check.label} (analytic)", f"{check.label.ru} (аналитически)")
    return Check(
        symbol, check.condition, check.clause, check.margin, 1, False, check.subject, check.label
    )


def side_by_side(
    rating: Rating | None, gears: tuple[GearResult, ...], meshes: tuple[ContactResult, ...]
) -> tuple[Comparison, ...]:
    """A part in several meshes is compared at its greatest stress."""
    rated = rating.meshes if rating else ()
    rows: list[tuple[str, str, float, float]] = []
    for gear in gears:
        own = [g.static_root_stress_MPa for mesh in rated for g in mesh.gears if g.key == gear.key]
        rows += [(gear.name, "σ_F", max(own), gear.root_stress_MPa)] if own else []
    for mesh in rated:
        keys = {gear.key for gear in mesh.gears}
        same = [contact.peak_pressure_MPa for contact in meshes if set(contact.members) == keys]
        rows += [(mesh.name, "σ_H", mesh.static_contact_stress_MPa, max(same))] if same else []
    return tuple(Comparison(*row, row[3] / row[2] - 1) for row in rows)
