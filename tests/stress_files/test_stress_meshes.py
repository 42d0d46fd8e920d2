import re

import meshio
import numpy as np
import pytest

import gearfea
from gearfea.stress_files.field import Options
from gearfea.stress_files.read import read_stresses

NODES = np.vstack([np.zeros(3), np.eye(3)])
CELLS = [("tetra", np.array([[0, 1, 2, 3]]))]
STRESS = np.arange(1.0, 25).reshape(4, 6)
AS_ABAQUS = STRESS[:, [0, 1, 2, 3, 5, 4]]
FULL = STRESS[:, [0, 3, 5, 3, 1, 4, 5, 4, 2]]


def saved(path, **arrays):
    meshio.write(path, meshio.Mesh(NODES, CELLS, point_data=arrays))
    return path


def first_instant(path, **options):
    return read_stresses([path], Options("MPa", **options), "pulsating").history[0]


@pytest.mark.parametrize("suffix", [".vtu", ".vtk", ".xdmf"])
def test_six_unnamed_components_need_their_order(tmp_path, suffix):
    path = saved(tmp_path / f"m{suffix}", S=AS_ABAQUS, E=STRESS / 2e5)
    assert first_instant(path, order="abaqus") == pytest.approx(STRESS)
    with pytest.raises(gearfea.InputError, match="--order"):
        first_instant(path)


def as_text(folder):
    path = folder / "m.vtu"
    meshio.vtu.write(path, meshio.Mesh(NODES, CELLS, point_data={"S": FULL}), binary=False)
    return path, path.read_text()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "windows-1251"])
def test_named_components_need_no_order(tmp_path, encoding):
    path = saved(tmp_path / "m.vtu", S=AS_ABAQUS)
    labels = ["S11", "S22", "S33", "S12", "S13", "S23"]
    names = "".join(f' ComponentName{i}="{label}"' for i, label in enumerate(labels))
    text = path.read_text().replace('Name="S"', f'Name="Напряжение"{names}')
    path.write_text(text.replace("?>", f' encoding="{encoding}"?>', 1), encoding)
    assert first_instant(path) == pytest.approx(STRESS)
    with pytest.raises(gearfea.InputError, match="names its components"):
        first_instant(path, order="ansys")


def test_full_tensors_and_single_components_need_no_order(tmp_path):
    scalars = dict(zip(["S_XX", "S_YY", "S_ZZ", "S_XY", "S_XZ", "S_YZ"], AS_ABAQUS.T, strict=True))
    for arrays in ({"stress": FULL}, scalars):
        assert first_instant(saved(tmp_path / "m.vtu", **arrays)) == pytest.approx(STRESS)


@pytest.mark.parametrize(
    "arrays, message",
    [
        ({"strain": FULL}, "--field"),
        ({"stress_a": FULL, "stress_b": FULL}, "--field"),
        ({"U": NODES}, "no stress tensor"),
        ({"S": np.arange(36.0).reshape(4, 9)}, "not symmetric"),
        ({"S": FULL * np.array([1, 1, np.nan, 1])[:, None]}, "point 2: .*not a number"),
    ],
)
def test_a_doubtful_array_is_refused(tmp_path, arrays, message):
    with pytest.raises(gearfea.InputError, match=message):
        first_instant(saved(tmp_path / "m.vtu", **arrays))


def test_a_series_in_every_form(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # meshio writes the HDF5 file into the working folder
    files = [saved(tmp_path / f"{k}.vtu", S=k * FULL) for k in (1, -2)]
    sets = "".join(f'<DataSet timestep="{i}" file="{f.name}"/>' for i, f in enumerate(files))
    (tmp_path / "all.pvd").write_text(f"<VTKFile><Collection>{sets}</Collection></VTKFile>")
    with meshio.xdmf.TimeSeriesWriter(tmp_path / "all.xdmf") as writer:
        writer.write_points_cells(NODES, CELLS)
        for time, k in enumerate((1, -2)):
            writer.write_data(time, point_data={"S": k * FULL})
    both = saved(tmp_path / "both.vtu", ahead=FULL, astern=-2 * FULL)
    for paths, fields in (
        (files, ()),
        ([tmp_path / "all.pvd"], ()),
        ([tmp_path / "all.xdmf"], ()),
        ([both], ("ahead", "astern")),
    ):
        history = read_stresses(paths, Options("MPa", fields=fields), None).history
        assert history == pytest.approx(np.stack([STRESS, -2 * STRESS]))


def test_files_of_different_meshes_are_refused(tmp_path):
    other = meshio.Mesh(NODES[:3], [("triangle", [[0, 1, 2]])], point_data={"S": FULL[:3]})
    other.write(tmp_path / "b.vtu")
    with pytest.raises(gearfea.InputError, match=r"b\.vtu: its points"):
        read_stresses([saved(tmp_path / "a.vtu", S=FULL), tmp_path / "b.vtu"], Options("MPa"), None)


def test_cell_stresses_give_margins_on_the_cells(tmp_path):
    cells = [*CELLS, ("line", [[0, 1]])]
    stresses = [np.array([[value, 0, 0, 0, 0, 0.0]]) for value in (100, 417)]
    meshio.Mesh(NODES, cells, cell_data={"stress_MPa": stresses}).write(tmp_path / "m.vtu")
    changes = {"material.material": "18X2H4BA", "material.treatment": "carburised"}
    result = gearfea.fatigue(
        tmp_path / "m.vtu", tmp_path, changes=changes, order="vtk", cycle="pulsating"
    )
    assert (result.worst_points[0].label, result.worst_points[0].position) == (
        "cell 1",
        (0.5, 0, 0),
    )
    assert any("inside the elements" in note for note in result.warnings)
    written = meshio.read(tmp_path / "margins.vtu").cell_data["n_yield"]
    assert np.concatenate(written) == pytest.approx([8.34, 2])


@pytest.mark.parametrize("name", ["m.vtu", "m.vtk", "m.xdmf", "m.pvd", "m.frd", "m.odb", "m.xlsx"])
def test_a_file_that_is_not_what_it_is_called(tmp_path, name):
    (tmp_path / name).write_text("<html>not found</html>")
    with pytest.raises(gearfea.InputError, match=name):
        first_instant(tmp_path / name)


@pytest.mark.parametrize(
    "pattern, replacement, message",
    [
        (r'(?s)<DataArray[^>]*Name="S".*?</DataArray>', r"\g<0>\g<0>", "'S': .*twice"),
        (r"\.(?=\d+e)", ",", "decimal comma"),
        ("</Points>", "", r"line \d+: .*XML"),
    ],
)
def test_an_edited_file_is_refused_with_the_cause(tmp_path, pattern, replacement, message):
    path, text = as_text(tmp_path)
    path.write_text(re.sub(pattern, replacement, text))
    with pytest.raises(gearfea.InputError, match=message):
        first_instant(path)


def test_the_margins_of_every_piece_can_be_seen(tmp_path):
    path, text = as_text(tmp_path)
    path.write_text(re.sub(r"(?s)<Piece.*</Piece>", r"\g<0>\g<0>", text))
    changes = {"material.material": "18X2H4BA", "material.treatment": "carburised"}
    gearfea.fatigue(path, tmp_path, changes=changes, unit="MPa", cycle="pulsating")
    (block,) = meshio.read(tmp_path / "margins.vtu").cells
    assert set(block.data.ravel()) == set(range(8))
