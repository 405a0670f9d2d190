"""Reading a group and its members."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Literal

import numpy as np

from cpipe.geometry.affine import Affine
from cpipe.layouts.base import Base, Context
from cpipe.layouts.choosing.reading import read_paths
from cpipe.layouts.group.layout import Group, Member
from cpipe.layouts.group.scatter import Scatter
from cpipe.layouts.placing import read_matrix, read_rotation, read_vector, read_width, turn_of
from cpipe.reading.scalars import fold, shown
from cpipe.reading.section import Section, Stop

# Defaults, in millimetres.
BASE_HEIGHT = 8.0
BASE_MARGIN = 12.0
SCATTER_SPACING = 2.0


def read_group(layout: Section, context: Context) -> Group:
    """A flat group, which `rotate` turns as a whole, or a solid one, which may stand on a `base`."""
    members = _read_members(layout, context)
    if members[0].layout.dimension == 3:
        return Group(members=tuple(members), base=_read_base(layout))

    turn = turn_of(layout)
    turned = []
    for member in members:
        copies = tuple(turn @ copy for copy in member.copies)
        turned.append(replace(member, copies=copies))
    return Group(members=tuple(turned), base=None)


def _read_members(layout: Section, context: Context) -> list[Member]:
    """Reads them all before stopping, so that one run reports the mistakes of each."""
    entries = layout.children("group")
    members = []
    for number, entry in enumerate(entries, start=1):
        with entry.attempt():
            members.append(_read_member(entry, number, context))
    if len(members) < len(entries):
        raise Stop

    names = set()
    for entry, member in zip(entries, members, strict=True):
        if member.layout.dimension != members[0].layout.dimension:
            raise entry.stop("layout", "a group's members must be all flat or all 3D; move this one to another part")
        if fold(member.name) in names:
            raise entry.stop("name", f"another member is named {shown(member.name)}; give each its own name")
        names.add(fold(member.name))
    return members


def _read_base(layout: Section) -> Base | None:
    if not layout.takes("base"):
        return None
    base = layout.child("base")
    # A member's layout is found at (..., "group", index, "layout").
    is_a_member = len(layout.path) >= 2 and isinstance(layout.path[-2], int)
    if is_a_member:
        base.fail_as_misfit("", "has no effect inside another group; move it to the outermost one")
    return Base(height=base.get("height", BASE_HEIGHT), margin=base.get("margin", BASE_MARGIN))


def _read_member(entry: Section, number: int, context: Context) -> Member:
    name = entry.get("name", str(number))
    entry.required("layout", object, "{polygon: 6, edge: 30mm}")

    # Inherited paths get a record of their own, because each member resolves them for its own shapes.
    paths = entry.child("paths") if entry.has("paths") else replace(context.paths, record={})
    stroke = replace(entry, path=(*entry.path, "stroke"), data=entry.data.get("stroke", {}), record={})
    inside = replace(
        context,
        paths=paths,
        stroke=stroke if stroke.has("width") else context.stroke,
        scale=context.scale * _enlargement(entry),
    )
    layout = context.read_layout(entry.child("layout"), inside)
    rules, lace = read_paths(layout, inside)
    entry.record["paths"] = paths.record

    width = None
    if lace and not inside.stroke.has("width") and not inside.stroke.has("shading"):
        width = read_width(entry.child("stroke"), default=lace.stroke)
    elif entry.has("stroke"):
        width = read_width(entry.child("stroke"), default=None)

    dimension = layout.dimension
    placement = _read_transform(entry, dimension)
    move = Affine.moving(read_vector(entry, "move", dimension))

    if entry.takes("scatter") and entry.has("repeat"):
        raise entry.stop("scatter", "repeat is given too; keep one way of making copies")
    scatter = None
    if "scatter" in entry.data:
        scatter = _read_scatter(entry.child("scatter"), dimension)
    copies = tuple(turn @ move for turn in _read_repeat(entry, dimension))

    return Member(
        name=name,
        layout=layout,
        paths=rules,
        width=width,
        lace=lace,
        colour=entry.optional("colour", str),
        placement=placement,
        move=move.shift,
        copies=copies,
        scatter=scatter,
        source=entry.source,
    )


def _enlargement(entry: Section) -> float:
    """The factor by which `scale` and a flat `matrix` enlarge the member, judged by area."""
    rows = entry.data.get("matrix", [])
    is_flat = [len(row) for row in rows] == [2, 2]
    area_factor = abs(rows[0][0] * rows[1][1] - rows[0][1] * rows[1][0]) if is_flat else 1.0
    return float(entry.data.get("scale", 1.0) * math.sqrt(area_factor or 1.0))  # a singular matrix is refused later


def _read_transform(entry: Section, dimension: int) -> Affine:
    """The map about the member's own origin: its matrix, then its mirror and scale, then its turn."""
    signs = np.ones(dimension)
    mirror = entry.optional("mirror", Literal["x", "y"])
    if mirror == "x":
        signs[0] = -1
    elif mirror == "y":
        signs[1] = -1
    sizing = Affine.of(np.diag(signs * entry.get("scale", 1.0)))
    shaping = sizing @ read_matrix(entry, dimension)
    return Affine.turning(read_rotation(entry), dimension) @ shaping


def _read_repeat(entry: Section, dimension: int) -> list[Affine]:
    """Equal turns about a centre, one for each copy. `repeat` is a count, or a count and a centre."""
    given = entry.optional("repeat", int | dict[str, object])
    if isinstance(given, dict):
        repeat = entry.child("repeat")
        count = repeat.required("count", int, "6")
        centre = [*repeat.get("centre", [0.0, 0.0]), 0]
        to_centre = Affine.moving(centre[:dimension])
    else:
        count = given or 1
        to_centre = Affine.scaling(1, dimension)

    turns = []
    for number in range(count):
        turn = Affine.turning(2 * math.pi * number / count, dimension)
        turns.append(to_centre @ turn @ to_centre.inverse())
    return turns


def _read_scatter(scatter: Section, dimension: int) -> Scatter:
    smallest, largest = scatter.get("scale", [1.0, 1.0])
    lean = 0.0
    if dimension == 3:
        lean = math.radians(scatter.get("lean", 0.0))
    scatter.finish("in a flat group")
    return Scatter(
        count=scatter.required("count", int, "12"),
        diameter=scatter.required("diameter", float, "300mm"),
        spacing=scatter.get("spacing", SCATTER_SPACING),
        scale=(smallest, largest),
        lean=lean,
    )
