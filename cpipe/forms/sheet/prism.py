"""The `prism` form: a lantern whose walls stand in slots in a floor and a top ring. Lengths are millimetres."""

from __future__ import annotations

import math
from dataclasses import dataclass

import shapely
from shapely import Polygon

from cpipe.forms.base import Construction
from cpipe.forms.sheet.edges import PLAIN, FingerJoint
from cpipe.forms.sheet.panels import (
    Panel,
    Panelled,
    PanelShape,
    lace_margin,
    least_lace,
    level,
    rectangle_with,
    upright,
)
from cpipe.forms.sheet.target import read_fit, refuse_fittings
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import moved
from cpipe.layouts.base import Context
from cpipe.layouts.tiles import regular_tile
from cpipe.layouts.workload import LONGEST_SIDE
from cpipe.reading.section import Section

LEAST_LEDGE = 3.0  # of floor or ring on either side of a wall
MOST_STRETCHES = 5  # two tabs at each end of a wall; with more, the ring is hard to press on


@dataclass(frozen=True, eq=False)
class Prism(Panelled):
    """The walls meet along their inner edges. Their tabs end flush with the floor and the ring."""

    construction = Construction.PRISM

    @property
    def holds_light(self) -> bool:
        return True

    @property
    def assembly_steps(self) -> tuple[str, ...]:
        return (
            f"Lay the {self.ends[0].name} flat, and stand the {len(self.walls)} walls in its slots, without glue.",
            "Lay the top ring on the walls, and work round it, guiding each wall's tabs into their slots.",
            "If all fits, glue the tabs. The light goes in through the ring.",
        )


def read_prism(form: Section, target: Section, context: Context) -> Prism:
    """A prism whose floor and ring have sides of `edge`, and whose `height` includes them both."""
    sides = form.required("prism", int)
    edge = form.required("edge", float, "60mm")
    height = form.required("height", float, "150mm")
    has_floor = form.get("floor", True)
    refuse_fittings(target)
    fit = read_fit(target)

    side_per_apothem = 2 * math.tan(math.pi / sides)
    ledge = max(LEAST_LEDGE, fit.thickness)
    apothem = edge / side_per_apothem
    inner_apothem = apothem - ledge - fit.thickness
    width = inner_apothem * side_per_apothem - fit.clearance / 2
    margin = lace_margin(fit)
    lace_size = (width - 2 * margin, height - 2 * (fit.thickness + margin))
    for key, length, lace in (("edge", edge, lace_size[0]), ("height", height, lace_size[1])):
        if lace < least_lace(fit):
            fact = f"leaves no room for lace on walls of {fit.thickness:g} mm sheet"
            least = math.ceil(length + least_lace(fit) - lace)
            raise form.stop(key, f"{fact}; raise it to {least} mm or more, or use a thinner sheet")
        if length > LONGEST_SIDE:
            raise form.stop(key, "is over 100 m; check its units")

    joint = FingerJoint.along(width, fit, MOST_STRETCHES)
    wall = PanelShape(rectangle_with(width, height, bottom=joint.tabbed(), sides=PLAIN, top=joint.tabbed()), lace_size)
    bearings = [2 * math.pi * number / sides for number in range(sides)]
    names = ["front", *(f"wall {number}" for number in range(2, sides + 1))]
    walls = tuple(
        Panel(name, wall, upright(bearing, apothem - ledge, height / 2))
        for name, bearing in zip(names, bearings, strict=True)
    )

    outer, inner = ledge - apothem - fit.clearance / 2, fit.clearance / 2 - inner_apothem
    front_slots = [shapely.box(start, outer, end, inner) for start, end in joint.sockets]
    slots = [moved(slot, Affine.turning(bearing)).exterior for bearing in bearings for slot in front_slots]
    plate = Polygon(_polygon(sides, edge).exterior, slots)
    opening = _polygon(sides, (inner_apothem - ledge) * side_per_apothem)
    ring = PanelShape(Polygon(plate.exterior, [*slots, opening.exterior]), joints=plate)
    base = ("floor", PanelShape(plate)) if has_floor else ("bottom ring", ring)
    ends = (Panel(*base, level(fit.thickness)), Panel("top ring", ring, level(height)))

    left, front, right, back = plate.bounds
    return Prism(walls, ends, (right - left, back - front, height), fit)


def _polygon(sides: int, edge: float) -> Polygon:
    """A regular polygon with a side at the front."""
    return Polygon(regular_tile("", sides=sides, edge=edge, facing=-math.pi / 2).vertices)
