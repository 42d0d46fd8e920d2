"""Text listings as tables: ANSYS PRNSOL and PRESOL, and the .dat file of CalculiX."""

import re
from pathlib import Path

from gearfea.case.tabular import MAX_TABLE_BYTES, DataTable
from gearfea.case.text import read_text
from gearfea.errors import InputError, refuse

_SUFFIXES = (".dat", ".lis", ".lst", ".out", ".txt")
_ANSYS_HEAD = re.compile(r"^ *NODE +SX +SY +SZ +SXY +SYZ +SXZ *$", re.MULTILINE | re.IGNORECASE)
_ANSYS_CONTEXT = re.compile(r"(LOAD STEP=|SUBSTEP=|LOAD CASE=|ELEMENT=|FOR MATERIAL) *(\d+)")
_ANSYS_COLUMNS = {
    "LOAD STEP=": "step",
    "SUBSTEP=": "substep",
    "LOAD CASE=": "load case",
    "ELEMENT=": "element",
    "FOR MATERIAL": "material",
}
_CALCULIX_HEAD = re.compile(r" *stresses \(elem, integ\.pnt\.,([a-z,]+)\) for set .* time +(\S+)")
# Fixed columns leave no space before a minus sign.
_ABUTTING = re.compile(r"(?<=[\d.])-")


def read_listing(path: Path) -> DataTable | None:
    """None if the file is no such listing."""
    if path.suffix.lower() not in _SUFFIXES:
        return None
    text, warnings = read_text(path, MAX_TABLE_BYTES)
    text = text.replace("\u00a0", " ")
    if _ANSYS_HEAD.search(text):
        header, rows = _ansys(text.split("\n"))
    elif "stresses (elem, integ.pnt." in text:
        header, rows = _calculix(text.split("\n"))
    else:
        return None
    if not rows:
        raise refuse("", "the listing holds no stresses under its heading")
    records = ["\t".join(cells) for cells in rows.values()]
    return DataTable(str(path), header, list(rows), records, "\t", warnings)


def _unreadable_heading(number: int) -> InputError:
    return refuse(f"line {number}", "this heading is altered and cannot be read; list it again")


def _cells(line: str, number: int, count: int) -> list[str]:
    cells = _ABUTTING.sub(" -", line).split()
    if len(cells) != count:
        raise refuse(f"line {number}", f"holds {len(cells)} values, not {count}; list it again")
    return cells


def _ansys(lines: list[str]) -> tuple[tuple[str, ...], dict[int, list[str]]]:
    stated = {key for line in lines if "=" in line or "FOR" in line for key in _context(line)}
    context = {key: "0" for key in _ANSYS_COLUMNS if key in stated}
    rows, inside = {}, False
    for number, line in enumerate(lines, 1):
        first = next(iter(line.split(maxsplit=1)), "")
        if _ANSYS_HEAD.match(line):
            inside = True
        elif "SXY" in line:
            raise _unreadable_heading(number)
        elif first.upper() == "NODE":  # another listing, or the extremes under this one
            inside = False
        elif inside and (first[:1].isdigit() or line.count(".") >= 6):
            rows[number] = [*context.values(), *_cells(line, number, 7)]
        else:
            context |= _context(line)
    names = [_ANSYS_COLUMNS[key] for key in context]
    return (*names, "node", "SX", "SY", "SZ", "SXY", "SYZ", "SXZ"), rows


def _context(line: str) -> dict[str, str]:
    return dict(_ANSYS_CONTEXT.findall(line))


def _calculix(lines: list[str]) -> tuple[tuple[str, ...], dict[int, list[str]]]:
    rows: dict[int, list[str]] = {}
    components, time = "", ""
    for number, line in enumerate(lines, 1):
        words = line.split()
        if "E I G E N V A L U E" in line or "B U C K L I N G" in line:
            raise refuse(
                f"line {number}", "mode shapes are no load cycle; list a static step alone"
            )
        if head := _CALCULIX_HEAD.match(line):
            components, time = head.groups()
        elif "sxx" in line:
            raise _unreadable_heading(number)
        elif "time" in words:  # the heading of another quantity
            time = ""
        elif time and words and (words[0].isdigit() or line.count(".") >= 6):
            # The name of a local orientation may follow the six components.
            rows[number] = [time, *_cells(" ".join(words[:8]), number, 8)]
    return ("time", "element", "integ.pnt.", *components.split(",")), rows
