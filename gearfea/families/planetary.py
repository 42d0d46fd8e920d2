"""Planetary stages."""

from gearfea import cases
from gearfea.case.planetary import PlanetaryCase
from gearfea.family import Family, deferred
from gearfea.sizing.planetary import size_planetary

FAMILY = Family(
    PlanetaryCase,
    cases.template("planetary"),
    setup=deferred("gearfea.families.planetary_setup", "setup"),
    rate=deferred("gearfea.rating.planetary", "rate_planetary"),
    size=size_planetary,
)
