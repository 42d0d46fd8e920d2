import json
import math
import subprocess
import sys
import tomllib

import pytest

import gearfea
from gearfea import cases


def report_of(read, folder, case, lang="en"):
    rating = gearfea.rate(case, folder, lang=lang)
    return rating, read((folder / "report.html").read_text("utf-8"))


@pytest.mark.parametrize("lang", ["en", "ru"])
@pytest.mark.parametrize("kind", ["cylindrical", "planetary", "bevel", "novikov"])
def test_every_check_and_value_of_a_rating_is_on_the_page(read, tmp_path, kind, lang):
    rating, report = report_of(read, tmp_path, cases.template(kind), lang)
    assert json.loads((tmp_path / "result.json").read_text("utf-8"))["verdict"] == rating.verdict
    assert report.find("banner").get("class") == f"banner {rating.status.replace(' ', '-')}"
    for row, check in zip(report.rows("rating-checks"), rating.checks, strict=True):
        if check.margin is None:
            assert row[5] == "—"
        else:
            assert report.number(row[5]) == pytest.approx(check.margin, rel=2e-3)
    assert (report.english_words() == set()) == (lang == "ru")
    for number, mesh in enumerate(rating.meshes, 1):
        symbols = {
            row[1] for name in (f"working-{number}", "materials") for row in report.rows(name)
        }
        for quantity in (q for part in (mesh, *mesh.gears) for q in part.quantities):
            assert quantity.symbol.replace("_", "").replace("^", "").replace("-", "−") in symbols


def test_the_root_stress_follows_from_the_factors_shown(read, tmp_path):
    """Formula 6.1-1."""
    _, report = report_of(read, tmp_path, cases.example("fzg-c"))
    rows = [row for row in report.rows("working-1") if "as printed" not in row[0]]
    shown = {row[1]: row[3] for row in rows}
    factors = "Ft", "KA", "KFα", "KFβ", "KFv", "YF", "Yβ", "Yε"
    by_hand = math.prod(float(shown[symbol]) for symbol in factors) / (14 * 4.5)
    assert float(shown["σF"]) == pytest.approx(by_hand, rel=2e-3)


def test_missing_data_are_named_as_the_cure(read, tmp_path):
    rating, report = report_of(read, tmp_path, cases.example("fzg-c"))
    assert "load.peak_torque_Nm" in rating.missing
    assert all(key in report.text("verdict") for key in rating.missing)
    assert "Read the warnings" in report.text("banner")


def test_the_case_on_the_page_repeats_a_sized_rating(read, tmp_path):
    rating, report = report_of(read, tmp_path, cases.example("sizing"))
    assert ["Centre distance", "aw", "mm", "175"] in [r[:4] for r in report.rows("sizing-steps")]
    again = tmp_path / "again.toml"
    again.write_text(report.case_text(), "utf-8")
    assert gearfea.rate(again).checks == rating.checks


def test_a_line_separator_in_the_name_does_not_break_the_case_on_the_page(read, tmp_path):
    case = gearfea.load_case(cases.example("fzg-c"), {"name": "first\u2028second"})
    _, report = report_of(read, tmp_path, case)
    assert tomllib.loads(report.case_text())["name"].split() == ["first", "second"]


def test_it_loads_no_heavy_library(tmp_path):
    code = "import sys, gearfea; gearfea.rate(*sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", code, cases.example("sizing"), tmp_path]
    modules = set(subprocess.check_output(command, text=True).split())
    assert "gearfea.report.rating_page" in modules
    assert not modules & {"scipy", "matplotlib", "PIL", "skfem", "gmsh", "gearfea.pipeline.solve"}
