"""A load spectrum reduced to one torque and equivalent cycles (clauses 3.1 and 3.3.1)."""

from typing import NamedTuple

from gearfea.case.spectrum import steps
from gearfea.case.tables import Load
from gearfea.errors import refuse

_SAME_POWER = 1.02  # the typical modes hold the power constant to within this


class Duty(NamedTuple):
    """The load on the first gear of a mesh. Torques are N·mm, without K_A."""

    torque: float  # of the heaviest step: the one rated
    nominal_torque: float
    peak_torque: float | None
    peak_cycles: float | None
    application_factor: float
    application_given: bool
    speed_rpm: float  # the one rated: of the heaviest step, or of a step with more power
    top_speed_share: float  # fastest step / rated speed
    flank_speed_share: float  # heaviest step / rated speed: for Z_V, which speed raises
    turns: float  # over the life
    reversing: bool
    spectrum: tuple[tuple[float, float], ...]  # torque / rated torque, share of the turns

    def spectrum_factor(self, exponent: float) -> float:
        """Equivalent / actual cycles, where damage grows as the torque to `exponent`."""
        return sum(turns * torque**exponent for torque, turns in self.spectrum)


def duty_of(load: Load, share: float = 1) -> Duty:
    """The duty of a case, with every torque multiplied by `share`."""
    spectrum = steps(load)
    heaviest, own_speed = max((step.torque_share, step.speed_share) for step in spectrum)
    # A slow, heavy step must not hide the dynamic load and the sliding of a fast one.
    power = _SAME_POWER * heaviest * own_speed
    faster = (step.speed_share for step in spectrum if step.torque_share * step.speed_share > power)
    speed = max(faster, default=own_speed)
    turns = sum(step.speed_share * step.time_share for step in spectrum)
    peak, nominal = load.peak_torque_Nm, load.torque_Nm
    if peak is not None and peak < nominal * heaviest * (1 - 1e-9):
        raise refuse("load.peak_torque_Nm", "is below the torque of the duty; raise it")
    return Duty(
        torque=1000 * share * nominal * heaviest,
        nominal_torque=1000 * share * nominal,
        peak_torque=peak and 1000 * share * peak,
        peak_cycles=load.peak_cycles,
        application_factor=load.application_factor,
        application_given="application_factor" in load.model_fields_set,
        speed_rpm=load.speed_rpm * speed,
        top_speed_share=max(step.speed_share for step in spectrum) / speed,
        flank_speed_share=own_speed / speed,
        turns=60 * load.speed_rpm * load.life_h * turns,  # 3.3.1-21
        reversing=load.reversing,
        spectrum=tuple(
            (step.torque_share / heaviest, step.speed_share * step.time_share / turns)
            for step in spectrum
        ),
    )
