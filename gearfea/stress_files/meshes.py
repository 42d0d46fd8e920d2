"""Stress arrays in mesh files, through meshio: VTU, legacy VTK, PVD and XDMF."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

import meshio
import numpy as np
from numpy.typing import NDArray

from gearfea.case.numerals import shown
from gearfea.case.text import read_bytes
from gearfea.errors import InputError, refuse
from gearfea.notes import Note
from gearfea.section12.tensors import Floats
from gearfea.stress_files.field import (
    BELOW_SURFACE,
    MAX_FILE_BYTES,
    Options,
    StressField,
    check_size,
)
from gearfea.stress_files.names import megapascals, ordered_columns, parse_name, tensor_columns

Arrays = Mapping[str, NDArray[Any]]
ComponentNames = Mapping[str, list[str]]
Step = tuple[Arrays, Mapping[str, list[NDArray[Any]]]]  # point data; cell data by block

_LIKE_STRESS = re.compile(r"s|sig|σ|.*(stress|sigma|напряжени).*")
_SCALARS = "the arrays of single components"
_ROUNDING = 1e-4  # of the largest stress: what a symmetric tensor may lose when it is saved


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # meshio lets whatever a damaged file causes come through
        cause = f"{type(error).__name__}: {str(error)[:200]}".rstrip(": ")
        if "unmatched data" in cause:  # NumPy's words
            cause = "an array holds what is no number of its type, such as a decimal comma"
        kind = path.suffix[1:].upper()
        raise refuse("", f"cannot be read as {kind} ({cause}); export it again") from None


def collected_files(path: Path) -> list[Path]:
    """The files of a ParaView collection, one for each instant."""
    content = read_bytes(path, MAX_FILE_BYTES)
    with _reading(path):
        sets = list(ElementTree.fromstring(content).iter("DataSet"))
        files = [path.parent / item.attrib["file"] for item in sets]
    if not files or any(file.suffix.lower() != ".vtu" for file in files):
        raise refuse("", "a collection must list VTU files, one for each instant")
    if len({item.get("timestep") for item in sets}) < len(sets):
        raise refuse("", "several files share an instant; merge the parts, or judge each alone")
    return files


def read_vtk(path: Path, options: Options) -> StressField:
    """One VTU or legacy VTK file."""
    content, is_xml = read_bytes(path, MAX_FILE_BYTES), path.suffix.lower() == ".vtu"
    with _reading(path):
        named, cells = _declared(content) if is_xml else ({}, 0)
        mesh = (meshio.vtu if is_xml else meshio.vtk).read(str(path))
        field = _field(mesh, [(mesh.point_data, mesh.cell_data)], named, options)
    if cells <= sum(len(block) for _, block in field.cells):
        return field
    # meshio drops cells of unknown types, and those of every piece but the last.
    if field.on_cells:
        raise refuse("", "not every cell can be read; save one piece, or stresses at the nodes")
    return replace(field, cells=())


def read_xdmf(path: Path, options: Options) -> StressField:
    """A time series, or a single grid."""
    content = read_bytes(path, MAX_FILE_BYTES)
    with _reading(path):
        grids = ElementTree.fromstring(content).iter("Grid")
        series = sum(grid.get("CollectionType") == "Temporal" for grid in grids)
        if series > 1:
            raise refuse("", "holds several time series; export the stresses alone")
        if not series:
            mesh = meshio.xdmf.read(path)
            return _field(mesh, [(mesh.point_data, mesh.cell_data)], {}, options)
        with meshio.xdmf.TimeSeriesReader(path) as reader:
            mesh = meshio.Mesh(*reader.read_points_cells())
            check_size(reader.num_steps, len(mesh.points))
            steps = (reader.read_data(step)[1:] for step in range(reader.num_steps))
            return _field(mesh, steps, {}, options)


def _declared(content: bytes) -> tuple[ComponentNames, int]:
    """What a VTU file states and meshio does not keep: components' names, and the cells' count."""
    tags: list[tuple[str, dict[str, str]]] = []
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, attributes: tags.append((tag, attributes))
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        if not tags or tags[-1][0] != "AppendedData":  # whose raw bytes are no XML
            cause = expat.ErrorString(error.code)
            raise refuse(f"line {error.lineno}", f"is no XML ({cause}); export it again") from None
    named, cells, seen = {}, 0, set[str]()
    for tag, attributes in tags:
        if tag in ("PointData", "CellData", "FieldData", "Points", "Cells"):
            seen = set()
        elif tag == "Piece":
            cells += int(attributes["NumberOfCells"])
        elif tag == "DataArray" and (name := attributes.get("Name")):
            if name in seen:  # meshio would keep the last
                raise refuse(shown(name), "this array is there twice; save a file for each instant")
            seen.add(name)
            titles = [attributes.get(f"ComponentName{i}", "") for i in range(6)]
            if all(parse_name(title).axes for title in titles):
                named[name] = titles
    return named, cells


def _field(
    mesh: meshio.Mesh, steps: Iterable[Step], named: ComponentNames, options: Options
) -> StressField:
    history: list[Floats] = []
    chosen: list[str] = []
    on_cells = False
    for point_data, cell_blocks in steps:
        cell_data = {name: np.concatenate(blocks) for name, blocks in cell_blocks.items()}
        if not chosen:
            chosen, on_cells = _choose(point_data, cell_data, options)
        arrays = cell_data if on_cells else point_data
        for name in chosen:
            if name not in _tensor_fields(arrays):
                raise refuse(shown(name), "is missing at some instant; export it at every one")
            history.append(_tensors(arrays, name, named, options))
    nodes = np.zeros((len(mesh.points), 3))
    nodes[:, : mesh.points.shape[1]] = mesh.points
    count = sum(map(len, mesh.cells)) if on_cells else len(nodes)
    if not count or any(len(tensors) != count for tensors in history):
        raise refuse("", "the stresses do not match the mesh; use one mesh for all instants")
    blocks = [(block.type, block.data) for block in mesh.cells]
    if any(block.size and not 0 <= block.min() <= block.max() < len(nodes) for _, block in blocks):
        raise refuse("", "its cells name nodes that it does not have; export it again")
    listed = ", ".join(chosen)
    return StressField(
        np.stack(history),
        {"cell" if on_cells else "point": np.arange(count)},
        nodes,
        blocks,
        on_cells,
        warnings=(BELOW_SURFACE,) if on_cells else (),
        assumptions=()
        if options.fields or chosen == [_SCALARS]
        else (Note(f"The stress is the array {listed}", f"Напряжения взяты из массива {listed}"),),
    )


def _tensor_fields(arrays: Arrays) -> list[str]:
    names = [name for name, array in arrays.items() if np.prod(array.shape[1:]) in (6, 9)]
    return names + [_SCALARS] * (len(_scalars(arrays)) >= 3)


def _scalars(arrays: Arrays) -> list[str]:
    return [name for name, a in arrays.items() if a.size == len(a) and parse_name(name).axes]


def _choose(point_data: Arrays, cell_data: Arrays, options: Options) -> tuple[list[str], bool]:
    """The arrays that hold the stress, and whether they are cell data."""
    offered = _tensor_fields(point_data), _tensor_fields(cell_data)
    for on_cells, names in enumerate(offered):
        if options.fields and set(options.fields) <= set(names):
            return list(options.fields), bool(on_cells)
        likely = [name for name in names if _LIKE_STRESS.fullmatch(parse_name(name).stem)]
        if not options.fields and (likely or _SCALARS in names):
            if len(likely) > 1:
                break
            return likely or [_SCALARS], bool(on_cells)
    known = ", ".join(shown(name) for name in (*offered[0], *offered[1]) if name != _SCALARS)
    if not known:
        raise refuse("", "holds no stress tensor: no array of 6 or 9 components, nor SX to SXZ")
    raise refuse("--field", f"name the stress array, once for each instant; the file has {known}")


def _tensors(arrays: Arrays, name: str, named: ComponentNames, options: Options) -> Floats:
    if name == _SCALARS:
        titles = _scalars(arrays)
        values = np.column_stack([arrays[title] for title in titles]).astype(float)
    else:
        titles = named.get(name, [])
        values = arrays[name].reshape(len(arrays[name]), -1).astype(float)
    parsed = [parse_name(title) for title in titles]
    values *= megapascals([item.unit for item in (*parsed, parse_name(name))], options.unit)
    if values.shape[1] == 9 and name != _SCALARS:
        upper, lower = values[:, [1, 5, 6]], values[:, [3, 7, 2]]
        if np.abs(upper - lower).max() > _ROUNDING * np.abs(values).max():
            raise refuse(shown(name), "is not symmetric; export the Cauchy stress")
        return np.hstack([values[:, [0, 4, 8]], (upper + lower) / 2])
    if not titles:
        return values[:, ordered_columns(options.order, name)]
    columns = tensor_columns(parsed, titles)
    if name != _SCALARS and options.order and ordered_columns(options.order, name) != columns:
        raise refuse("--order", f"the file names its components {', '.join(titles)}; leave it out")
    return values[:, columns]
