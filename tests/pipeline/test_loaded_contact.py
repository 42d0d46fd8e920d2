"""What must hold for the loaded mesh cycle, whatever the figures."""

import numpy as np
import pytest
from fe_cases import COARSE, HELICAL, fzg, solution_of
from threadpoolctl import threadpool_limits

import gearfea
from gearfea.pipeline import mesh_duty, models

MARGINS = ("n", "n_sigma", "n_invariant", "n_yield", "n_ultimate")


def run(base, changes=None):
    return gearfea.run(fzg(base | (changes or {})))


def margins(gear):
    return [gear.fatigue.contact_MPa, *(getattr(gear.fatigue, key) for key in MARGINS)]


@pytest.fixture(scope="module")
def spur():
    return run(COARSE)


@pytest.fixture(scope="module")
def helical():
    return solution_of(fzg(HELICAL))


def test_the_nodal_loads_on_the_mesh_balance_the_torque(helical):
    assert helical.result.contact.torque_imbalance < 1e-6
    for part, torque in zip(helical.parts, (200_000, 300_000), strict=True):
        model, loads = part.stresses.part.model, part.stresses.duties[0][1]
        assert loads.force_N.min() > 0
        in_mesh = np.abs(loads.positions) < 0.5
        forces = model.patches.amplitudes(loads)[in_mesh] @ model.patches.forces
        moments = np.cross(model.mesh.points, forces.reshape(len(forces), -1, 3))[..., 2]
        assert np.abs(moments.sum(axis=1)) == pytest.approx(torque, rel=0.01)


def test_the_helix_hand_changes_no_margin(helical):
    other = run(HELICAL, {"pair.helix_angle_deg": -18})
    for gear, mirrored in zip(helical.result.gears, other.gears, strict=True):
        assert margins(mirrored) == pytest.approx(margins(gear), rel=0.01)


def test_helical_contact_does_not_depend_on_the_mesh(helical):
    coarse, normal = helical.result.contact, run(HELICAL, {"analysis.mesh": "normal"}).contact
    for figure in ("peak_pressure_MPa", "pitch_pressure_MPa", "mesh_stiffness_N_per_mm_um"):
        assert getattr(coarse, figure) == pytest.approx(getattr(normal, figure), rel=0.02)


def test_exchanging_the_gears_changes_no_margin(helical):
    exchanged = {
        "gear1.teeth": 24,
        "gear1.shift": 0.1715,
        "gear2.teeth": 16,
        "gear2.shift": 0.1817,
        "pair.helix_angle_deg": -18,
        "load.torque_Nm": 300,
        "load.speed_rpm": 1500,
    }
    for gear, same in zip(helical.result.gears, run(HELICAL, exchanged).gears[::-1], strict=True):
        assert margins(same) == pytest.approx(margins(gear), rel=0.01)
        assert same.fatigue.n_contact == pytest.approx(gear.fatigue.n_contact, rel=0.01)


def test_corner_contact_is_reported_apart_from_the_root_stress(helical):
    plain = helical.parts[1].stresses
    relieved = {"gear1.tip_relief_um": 40, "gear2.tip_relief_um": 40}
    assert (
        solution_of(fzg(HELICAL | relieved)).parts[1].stresses.corner_stress < plain.corner_stress
    )
    assert plain.at_corner.any()
    assert not plain.at_corner[plain.root_peak[0]].any()
    # Many teeth bring the start of contact close to the fillet.
    large = {"gear1.teeth": 57, "gear2.teeth": 40, "pair.helix_angle_deg": 25}
    assert any("corner of the face" in note for note in run(HELICAL, large).warnings)


def test_one_pair_takes_the_whole_load_between_two_stretches_of_sharing(spur):
    cycle = spur.contact.cycle
    position, share = np.array(cycle.pair_position_pitches), np.array(cycle.pair_load_share)
    assert np.diff(cycle.position_pitches).max() <= 1 / 24 + 1e-9
    assert np.trapezoid(share, position) == pytest.approx(1, abs=0.01)
    # Under load, contact starts before the theoretical path and ends after it.
    assert 1.438 < np.ptp(position[share > 0]) < 1.7
    assert 0.3 < np.ptp(position[share > 0.9999]) < 2 - 1.438


def test_more_positions_find_no_higher_peak(spur):
    dense = run(COARSE, {"analysis.positions_per_pitch": 97})
    assert dense.contact.peak_pressure_MPa == pytest.approx(
        spur.contact.peak_pressure_MPa, rel=2e-3
    )
    for gear, same in zip(spur.gears, dense.gears, strict=True):
        assert same.root_stress_MPa == pytest.approx(gear.root_stress_MPa, rel=2e-3)


def test_misalignment_moves_the_load_to_one_end_and_crowning_centres_it(spur, monkeypatch):
    run(COARSE)
    monkeypatch.delattr(models, "solve_plan")  # no new mesh or factorisation is needed
    tilted, opposite = (run(COARSE, {"pair.misalignment_um": gap}) for gap in (30, -30))
    crowned = run(COARSE, {"pair.misalignment_um": 30, "gear1.crowning_um": 30})
    assert abs(spur.contact.load_centre_mm) < 0.02
    assert tilted.contact.load_centre_mm > 1
    assert opposite.contact.load_centre_mm == pytest.approx(
        -tilted.contact.load_centre_mm, rel=0.01
    )
    assert 0 < crowned.contact.load_centre_mm < 0.7 * tilted.contact.load_centre_mm
    assert tilted.gears[0].root_stress_MPa > spur.gears[0].root_stress_MPa


def test_tip_relief_takes_the_load_off_the_edges(spur):
    relieved = run(COARSE, {"gear1.tip_relief_um": 45, "gear2.tip_relief_um": 45})
    assert any("edge" in note for note in spur.warnings)
    assert relieved.contact.edge_load_N_per_mm == 0
    assert not any("edge" in note for note in relieved.warnings)


def test_the_application_factor_multiplies_the_torque(spur):
    same = run(COARSE, {"load.torque_Nm": 100, "load.application_factor": 2})
    assert margins(same.gears[0]) == pytest.approx(margins(spur.gears[0]))


def test_the_peak_torque_acts_on_the_static_margins_alone(spur):
    before, after = (
        spur.gears[0].fatigue,
        run(COARSE, {"load.peak_torque_Nm": 400}).gears[0].fatigue,
    )
    assert after.n == pytest.approx(before.n)
    assert after.n_yield == pytest.approx(before.n_yield / 2, rel=0.06)


def test_spin_pulls_the_root(spur):
    fast = {"load.speed_rpm": 40_000, "load.torque_Nm": 200}
    rise = run(COARSE, fast).gears[1].root_stress_MPa - spur.gears[1].root_stress_MPa
    hoop = 7.85e-9 * (40_000 * np.pi / 45 * 49.1) ** 2  # of a thin ring as large as the root circle
    assert 0.15 * hoop < rise < 1.5 * hoop


def test_reversing_loads_a_fillet_both_ways(spur):
    gear, one_way = run(COARSE, {"load.reversing": True}).gears[0], spur.gears[0]
    assert gear.root_stress_MPa == pytest.approx(one_way.root_stress_MPa, rel=0.01)
    assert 1.5 < gear.fatigue.sigma_a_MPa / one_way.fatigue.sigma_a_MPa < 2


def test_the_fillet_history_holds_the_neighbours_loading(spur):
    loaded, opposite = spur.gears[0].fillets
    assert max(loaded.principal_MPa) == pytest.approx(spur.gears[0].root_stress_MPa, rel=0.01)
    assert min(opposite.principal_MPa) < -max(loaded.principal_MPa)
    idle = np.abs(loaded.position_pitches) > 1.05
    assert np.abs(loaded.principal_MPa)[idle].max() > 0.03 * spur.gears[0].root_stress_MPa


def test_the_boundaries_of_the_model_move_the_root_stress_by_under_one_per_cent(monkeypatch):
    wide = COARSE | {"gear1.teeth": 40, "gear2.teeth": 40, "gear2.shift": 0.1817}
    wide["load.centrifugal"] = False  # a bore does change the hoop stress
    plain = run(wide, {"analysis.load": "line"}).gears[0].root_stress_MPa
    monkeypatch.setattr(mesh_duty, "_LEAST_REACH", 5)
    deep = {"analysis.load": "line", "gear1.bore_mm": 45, "gear2.bore_mm": 45}
    assert run(wide, deep).gears[0].root_stress_MPa == pytest.approx(plain, rel=0.01)


def test_parts_solved_side_by_side_give_the_same(spur):
    models.forget_models()
    with threadpool_limits(2):
        assert margins(run(COARSE).gears[1]) == pytest.approx(margins(spur.gears[1]), rel=1e-5)


def test_the_fallback_solver_gives_the_same(spur):
    fallback = run(COARSE, {"analysis.solver": "cholmod"})
    assert fallback.solver == "cholmod"
    assert margins(fallback.gears[0]) == pytest.approx(margins(spur.gears[0]), rel=1e-5)
