"""Spur and helical pairs."""

from gearfea import cases
from gearfea.case.cylindrical import CylindricalCase
from gearfea.family import Family, deferred

FAMILY = Family(
    CylindricalCase,
    cases.template("cylindrical"),
    setup=deferred("gearfea.families.cylindrical_setup", "setup"),
    rate=deferred("gearfea.rating.cylindrical", "rate_cylindrical"),
    size=deferred("gearfea.sizing.cylindrical", "size_cylindrical"),
)
