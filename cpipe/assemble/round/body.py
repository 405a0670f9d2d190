"""A round form's flat drawing → its one printed body. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cpipe.assemble.round.props import Propping
from cpipe.assemble.round.shell import Plate, Wall, wall_mesh
from cpipe.assemble.round.spokes import holes_round_a_holder
from cpipe.assemble.round.voids import Band, all_round, voids_of_a_period
from cpipe.common.arrays import Shapes
from cpipe.design.model import Part
from cpipe.forms.round.form import RoundForm
from cpipe.forms.round.layout import RoundLayer
from cpipe.geometry.affine import Affine
from cpipe.geometry.plane.areas import NO_SHAPES
from cpipe.geometry.solid.mesh import Mesh
from cpipe.layouts.model import Drawing
from cpipe.processes.base import SolidProcess
from cpipe.processes.printing import RELIEF, Filament
from cpipe.thicken.model import Solid

UPRIGHT = Affine.scaling(1, 3)
UPSIDE_DOWN = Affine.of(np.diag([-1.0, 1.0, -1.0]))
THICKEST_FLOOR = 2.0
SPOKE_THICKNESS = 2.4
OVER_A_PLATE = 0.6  # of rim, beyond a floor or spokes
FLANGE = 1.0  # of solid plate inside the wall, where the spokes start
PROP_IN_NOZZLES = 1.5  # one generous line of filament
BOND = 0.05  # by which a backing enters the lace, since two curved meshes cannot touch exactly
DEEPEST_PLATE = 0.4  # of the wall, for the ground behind raised letters


def round_solids(part: Part, process: SolidProcess, drawing: Drawing) -> tuple[Solid, ...]:
    """The form with its floor, fitting and backing, posed to print without supports."""
    form = part.form
    assert isinstance(form, RoundForm)
    profile = form.profile
    backing = process.backing.thickness if process.backing else 0.0
    if profile.radii_at(profile.heights, form.wall + backing).min() < FLANGE:
        raise process.source.error("backing", "leaves no room inside the form; make it thinner")

    floor, top = _plates(form, depth=form.wall + backing, tolerance=part.tolerance)
    holes, sunk = _holes(part, process, drawing)
    sinking = min(RELIEF, DEEPEST_PLATE * form.wall)
    mesh = wall_mesh(Wall(profile, (0.0, form.wall), holes, sunk, sinking, floor, top), part.tolerance)
    solid = Solid(mesh, pose=UPSIDE_DOWN if form.prints_upside_down else UPRIGHT, volume=_volume(mesh))

    if process.backing:
        lining = wall_mesh(Wall(profile, (form.wall - BOND, form.wall + backing)), part.tolerance)
        lining = replace(lining, tints=np.zeros(len(lining.faces), dtype=np.int64), palette=(process.backing.colour,))
        solid = replace(solid, backing=lining, volume=solid.volume + _volume(lining))
    if propping := propping_of(part, process):
        places = np.concatenate([np.empty((0, 2)), *(propping.low_points(hole) for hole in holes)])
        solid = replace(solid, mid_air=tuple(profile.points(places)))
    return (solid,)


def band_of(part: Part) -> Band:
    """What the rims leave of a round form's chart. They are at least a stroke wide, and reach beyond any plate."""
    form = part.form
    assert isinstance(form, RoundForm)
    profile = form.profile
    rim = max(part.stroke.crop_rim, part.stroke.width.narrowest)
    bottom = profile.level_along(rim)
    top = profile.level_along(profile.distances[-1] - rim)
    if form.has_floor:
        bottom = max(bottom, profile.level_at(min(form.wall, THICKEST_FLOOR) + OVER_A_PLATE))
    if form.fitting:
        top = min(top, profile.level_at(profile.height - SPOKE_THICKNESS - OVER_A_PLATE))
    if top - bottom < rim / 2:
        raise part.stroke.source.error("rim", "the two rims leave no room for lace; narrow it, or raise form.height")
    return Band(profile, bottom, top, gap=part.stroke.min_gap, tolerance=part.tolerance)


def propping_of(part: Part, process: SolidProcess) -> Propping | None:
    """None where nothing can start in mid-air: in powder, or against a backing."""
    form = part.form
    assert isinstance(form, RoundForm)
    if not isinstance(process, Filament) or process.backing:
        return None
    up = -1 if form.prints_upside_down else 1
    return Propping(band_of(part), width=PROP_IN_NOZZLES * process.nozzle, wall=form.wall, up=up)


def _holes(part: Part, process: SolidProcess, drawing: Drawing) -> tuple[Shapes, Shapes]:
    """Every hole through the wall, and the sunk ground of every label's plate."""
    (layer,) = drawing.layers
    assert isinstance(layer, RoundLayer)
    band = band_of(part)
    propping = propping_of(part, process)

    def propped(voids: Shapes, *, upright: bool = False) -> Shapes:
        return propping.propped(voids, upright=upright) if propping else voids

    periods = 1 if part.stroke.shading else layer.periods
    voids = all_round(propped(voids_of_a_period(drawing, part.stroke, band, periods)), band.profile.girth, periods)
    if not layer.openings:
        return voids, NO_SHAPES
    from cpipe.assemble.round.openings import opened_lace

    assert process.surface is not None
    least = process.surface.finest_stroke(band.profile.extent.span)
    lace = opened_lace(voids, layer.openings, band, frame=max(part.stroke.crop_rim, layer.width), least=least)
    holes = [lace.whole, propped(lace.trimmed), propped(lace.lettering, upright=True), lace.windows]
    return np.concatenate(holes), lace.sunk


def _plates(form: RoundForm, depth: float, tolerance: float) -> tuple[Plate | None, Plate | None]:
    """The floor and the fitting. `depth` is that of the innermost surface."""
    floor = Plate(min(form.wall, THICKEST_FLOOR)) if form.has_floor else None
    if form.fitting is None:
        return floor, None
    profile = form.profile
    radius = profile.radii_at(profile.height - np.linspace(0, SPOKE_THICKNESS), depth).min() - FLANGE
    if radius < form.fitting / 2:
        raise form.source.error("fitting", "does not fit inside the top; widen the top, or use a smaller holder")
    return floor, Plate(SPOKE_THICKNESS, holes_round_a_holder(form.fitting, radius, tolerance))


def _volume(mesh: Mesh) -> float:
    """In mm³. Each face spans a tetrahedron with the origin."""
    first, second, third = mesh.vertices[mesh.faces.T]
    return float(np.einsum("fx,fx->", first, np.cross(second, third)) / 6)
