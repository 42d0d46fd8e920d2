import subprocess
import sys

import pytest

from gearfea import cases
from gearfea.cli.main import main


def test_size_shows_the_steps_and_writes_the_case(tmp_path, capsys):
    output = tmp_path / "pair.toml"
    assert main(["size", str(cases.example("sizing")), "-o", str(output)]) == 0
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["4", "Teeth", "z", "47", "186"] in lines
    assert ["contact", "496.1", "500", "pass"] in lines
    assert "teeth = 186" in output.read_text("utf-8")


def test_size_lists_tooth_sets(capsys):
    assert main(["size", str(cases.template("planetary"))]) == 0
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["20", "36", "92", "5.6", "0"] in lines


def test_size_imports_no_heavy_library():
    files = [str(cases.example("sizing")), str(cases.template("planetary"))]
    script = (
        "import sys, gearfea; [gearfea.size(file) for file in sys.argv[1:]];"
        "print(*{'cadquery', 'gmsh', 'scipy', 'matplotlib', 'meshio'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script, *files], capture_output=True, check=True)
    assert done.stdout.strip() == b""


@pytest.mark.parametrize("output", [".", "x" * 300])
def test_an_output_that_can_be_no_file_is_bad_input(output, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    assert main(["size", str(cases.example("sizing")), "-o", output]) == 2
    assert "name another output" in capfd.readouterr().err
