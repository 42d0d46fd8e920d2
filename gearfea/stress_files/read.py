"""Any number of stress files as one load cycle."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, get_args

import numpy as np

from gearfea.case.numerals import shown
from gearfea.errors import blaming, refuse
from gearfea.notes import Note
from gearfea.stress_files.field import Options, StressField, check_size
from gearfea.stress_files.frd import read_frd
from gearfea.stress_files.tables import read_tensor_table

Cycle = Literal["pulsating", "reversed"]
_ADDED_INSTANTS = {
    "pulsating": Note(
        "The unloaded state is added to the file's instants: a pulsating cycle",
        "К состояниям из файла добавлено ненагруженное: отнулевой цикл",
    ),
    "reversed": Note(
        "Each instant is added again with the opposite sign: a symmetric cycle",
        "К каждому состоянию добавлено противоположное по знаку: симметричный цикл",
    ),
}
_MOVED = Note(
    "The points lie at other places in some of the files; they are matched by their numbers",
    "Координаты точек в файлах различаются; точки сопоставлены по номерам",
)
_NATIVE = {".odb": "Abaqus", ".rst": "ANSYS", ".op2": "Nastran"}
_LARGEST_MPA = 1e12
_log = logging.getLogger("gearfea")


def read_stresses(paths: Sequence[Path], options: Options, cycle: Cycle | None) -> StressField:
    """The instants of all the files, at the same points, and those that `cycle` adds."""
    if cycle is not None and cycle not in get_args(Cycle):
        raise refuse("--cycle", f"{shown(cycle)} is unknown; give pulsating or reversed")
    files = [file for path in paths for file in _members(path)]
    fields: list[StressField] = []
    for file in files:
        _log.info("reading %s", file)
        with blaming(str(file)):
            field = _read(file, options)
            _check_values(field)
            if fields and not _same_points(field, fields[0]):
                raise refuse("", f"its points are not those of {files[0]}; export the same in each")
            fields.append(field)
            instants = sum(len(item.history) for item in fields)
            check_size(instants * (2 if cycle == "reversed" else 1), field.history.shape[1])
    first, parts = fields[0], [field.history for field in fields]
    if cycle:
        parts += [-part for part in parts] if cycle == "reversed" else [0 * first.history[:1]]
    elif instants == 1:
        with blaming(str(paths[0])):
            raise refuse(
                "--cycle",
                "one instant is no load cycle; give --cycle pulsating (from no load) or reversed, "
                "further files, or in a table a column such as time",
            )
    warnings = [note for field in fields for note in field.warnings]
    if any(_has_moved(field, first) for field in fields[1:]):
        warnings.append(_MOVED)
    assumptions = [note for field in fields for note in field.assumptions]
    return replace(
        first,
        history=np.concatenate(parts) if len(parts) > 1 else first.history,
        inputs=tuple(map(str, (*paths, *files))),
        warnings=tuple(warnings),
        assumptions=(*assumptions, *([_ADDED_INSTANTS[cycle]] if cycle else [])),
    )


def _members(path: Path) -> list[Path]:
    if path.suffix.lower() != ".pvd":
        return [path]
    from gearfea.stress_files.meshes import collected_files

    with blaming(str(path)):
        return collected_files(path)


def _read(path: Path, options: Options) -> StressField:
    suffix = path.suffix.lower()
    if suffix in _NATIVE:
        raise refuse("", f"the binary results of {_NATIVE[suffix]} are not read; export a table")
    if suffix in (".vtu", ".vtk", ".xdmf", ".xmf"):
        from gearfea.stress_files import meshes  # meshio is slow to import

        return (meshes.read_vtk if suffix.startswith(".v") else meshes.read_xdmf)(path, options)
    if suffix in (".pvtu", ".vtm", ".vtp", ".vtr", ".vts", ".vti"):
        raise refuse("", "this kind of VTK file is not read; save it as one VTU file")
    if options.fields:
        raise refuse("--field", "names an array of a VTK or XDMF file; leave it out")
    return (read_frd if suffix == ".frd" else read_tensor_table)(path, options)


def _check_values(field: StressField) -> None:
    if not field.history.size:
        raise refuse("", "holds no stresses; export it again")
    sound = (np.abs(field.history) < _LARGEST_MPA).all(axis=(0, 2))
    if not sound.all():
        raise refuse(
            field.label(int(sound.argmin())),
            f"the stress is not a number or is absurdly large, at {(~sound).sum()} points in all; "
            "export only points that have a result",
        )
    if field.nodes is not None and not np.isfinite(field.nodes).all():
        raise refuse("", "a coordinate is not a number; export it again")


def _same_points(one: StressField, other: StressField) -> bool:
    return (
        one.history.shape[1] == other.history.shape[1]
        and one.on_cells == other.on_cells
        and len(one.labels) == len(other.labels)
        and all(map(np.array_equal, one.labels.values(), other.labels.values()))
    )


def _has_moved(one: StressField, other: StressField) -> bool:
    if one.nodes is None or other.nodes is None:
        return False
    if one.nodes.shape != other.nodes.shape:
        return True
    return bool(np.abs(one.nodes - other.nodes).max() > 0.01 * np.ptp(other.nodes, axis=0).max())
