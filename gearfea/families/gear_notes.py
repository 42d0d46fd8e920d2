"""The rows and sentences that several kinds of gear share."""

from gearfea.notes import Note, Origin, Quantity, russian

_THIN_TIP = 0.25  # modules
_UNITS = {"mm": "mm", "deg": "°"}
# By a row's key: its symbol, and its label in English and in Russian.
Labels = dict[str, tuple[str, str, str]]
MESH_LABELS: Labels = {
    "centre_distance_mm": ("a_w", "Centre distance", "Межосевое расстояние"),
    "working_angle_deg": ("α_tw", "Working pressure angle", "Угол зацепления"),
    "contact_ratio": ("ε_α", "Transverse contact ratio", "Коэффициент торцового перекрытия"),
    "overlap_ratio": ("ε_β", "Overlap ratio", "Коэффициент осевого перекрытия"),
    "backlash_mm": ("j_n", "Normal backlash", "Боковой зазор"),
}


def origin(given: object, otherwise: Origin = "computed") -> Origin:
    return otherwise if given is None else "given"


def row(labels: Labels, key: str, value: float, whence: Origin = "computed") -> Quantity:
    """Its unit is the end of its key."""
    symbol, *label = labels[key]
    unit = _UNITS.get(key.rpartition("_")[2], "")
    return Quantity(key, symbol, value, unit, Note(*label), origin=whence)


def owned(quantity: Quantity, key: str, name: str, suffix: str = "") -> Quantity:
    """The row of a part or a mesh; `suffix` is what that adds to the symbol."""
    label = Note(quantity.label, russian(quantity.label)).about(name)
    return quantity._replace(
        key=f"{key}.{quantity.key}", symbol=quantity.symbol + suffix, label=label
    )


def flank_warnings(undercut: bool, tip_modules: float) -> list[Note]:
    notes = [Note("The teeth are undercut", "Зубья подрезаны")] if undercut else []
    if tip_modules < _THIN_TIP:
        notes.append(
            Note(
                f"The tips are only {tip_modules:.2f} module thick",
                f"Толщина зуба по вершине всего {tip_modules:.2f} модуля",
            )
        )
    return notes


def no_bore(held_diameter: float) -> Note:
    held = f"Ø{held_diameter:.4g}"
    return Note(
        f"No bore is given: the solid has none, and the FE model is held at {held} mm",
        f"Отверстие не задано: тело сплошное, модель МКЭ закреплена по {held} мм",
    )
