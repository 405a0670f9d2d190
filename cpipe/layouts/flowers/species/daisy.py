"""The daisy. Its petals are the leaves of a polygon: the paths are their veins, with a skin between."""

from __future__ import annotations

import numpy as np

from cpipe.common.arrays import directions
from cpipe.layouts.flowers.anatomy import GREEN, Foliage, Growth, Head, Species
from cpipe.layouts.flowers.blades import OVAL_LEAF
from cpipe.layouts.flowers.convex_parts import ball, body_of_revolution, cone, ellipsoid
from cpipe.layouts.flowers.figures import GOLDEN_ANGLE, UP, at_height, placed, prism, shared_motif
from cpipe.layouts.model import Cell, ConvexPart

YELLOW = "#f2b705"

EYE_RADIUS = 0.27  # of the head's radius
PETAL_HEIGHT = 0.55  # eye radii above the stem, and a stroke width more
VEIN_WIDTH = 1.2  # stroke widths, so that veins stand out from the skin
FACE_HEIGHT = 0.33  # stroke widths above the petals' middle: within the skin, so that all of it touches the bed

# The green cup under the eye.
CUP_FOOT_RADIUS = 0.9  # stem radii
CUP_RIM_RADIUS = 1.05  # eye radii
CUP_RIM_DROP = 0.4  # stroke widths below the petals' middle
OVERLAP = 0.3  # stroke widths by which one part reaches into the next

# The domed eye, in eye radii from the petals' middle.
DOME_BELOW = 0.45
DOME_ABOVE = 0.55
DOME_CENTRE = 0.05  # halfway between those
DOME_HALF_HEIGHT = 0.5

FLORET_DENSITY = 1.3  # florets for each (eye radius / stroke width) squared
FEWEST_FLORETS = 5
MOST_FLORETS = 55
FLORET_REACH = 0.9  # eye radii from the middle
FLORET_SIZE = 0.62  # of the radius at which together they would have the eye's area

# In floret sizes.
BUMP_RADIUS = 1.25
BUMP_SINKING = 0.3
DIMPLE_ABOVE = 0.1  # it starts outside the face, to cut it cleanly
DIMPLE_DEPTH = 1.3


def grow_head(growth: Growth) -> Head:
    """A ring of flat petals round an eye of florets."""
    stroke = growth.stroke
    eye = EYE_RADIUS * growth.radius
    height = PETAL_HEIGHT * eye + stroke
    face = height + FACE_HEIGHT * stroke
    petals = _petals(growth, height)
    cup = _cup(growth, eye, height)
    if growth.head_down:  # flat and dimpled, since bumps would lift the face off the bed
        profile = np.array([[eye, height - OVERLAP * stroke], [eye, height + stroke]])
        disc = body_of_revolution(profile, growth.tolerance, YELLOW)
        return Head(cells=[petals], convex_parts=[cup, disc], cavities=_dimples(eye, stroke, face), face=face)
    low = height - DOME_BELOW * eye
    high = height + DOME_ABOVE * eye
    dome = ellipsoid(eye, low=low, high=high, tolerance=growth.tolerance, colour=YELLOW)
    return Head(cells=[petals], convex_parts=[cup, dome, *_bumps(eye, stroke, height)], face=face)


def _petals(growth: Growth, height: float) -> Cell:
    figure = prism(growth.petals)
    level_objectives = at_height(growth.polygon_objectives(growth.petals), 0.0)
    veins = shared_motif(figure, level_objectives)
    tip_radius = growth.radius - VEIN_WIDTH / 2 * growth.stroke
    inradius = tip_radius * np.cos(np.pi / growth.petals)
    return Cell(veins, placed(inradius, at=height), growth.tube(VEIN_WIDTH), web=growth.stroke)


def _cup(growth: Growth, eye: float, height: float) -> ConvexPart:
    overlap = OVERLAP * growth.stroke
    rim_radius = CUP_RIM_RADIUS * eye
    rim_height = height - CUP_RIM_DROP * growth.stroke
    profile = [
        [CUP_FOOT_RADIUS * growth.stem_radius, -overlap],
        [rim_radius, rim_height],
        [rim_radius, rim_height + overlap],
    ]
    return body_of_revolution(np.array(profile), growth.tolerance, GREEN)


def _florets(eye: float, stroke: float) -> tuple[list[float], float]:
    """Each floret's distance from the middle in eye radii, and their size in millimetres."""
    count = int(np.clip((eye / stroke) ** 2 * FLORET_DENSITY, FEWEST_FLORETS, MOST_FLORETS))
    distances = [FLORET_REACH * np.sqrt((number + 0.5) / count) for number in range(count)]
    return distances, FLORET_SIZE * eye / count**0.5


def _dimples(eye: float, stroke: float, face: float) -> list[ConvexPart]:
    distances, size = _florets(eye, stroke)
    dimples = []
    for number, distance in enumerate(distances):
        spot = np.append(distance * eye * directions(number * GOLDEN_ANGLE), 0)
        mouth = spot + (face + DIMPLE_ABOVE * size) * UP
        bottom = spot + (face - DIMPLE_DEPTH * size) * UP
        dimples.append(cone(root=mouth, tip=bottom, radius=size, colour=YELLOW))
    return dimples


def _bumps(eye: float, stroke: float, height: float) -> list[ConvexPart]:
    distances, size = _florets(eye, stroke)
    bumps = []
    for number, distance in enumerate(distances):
        spot = np.append(distance * eye * directions(number * GOLDEN_ANGLE), 0)
        on_dome = height + eye * (DOME_CENTRE + DOME_HALF_HEIGHT * np.sqrt(1 - distance**2))
        centre = spot + (on_dome - BUMP_SINKING * size) * UP
        bumps.append(ball(centre, BUMP_RADIUS * size, YELLOW))
    return bumps


SPECIES = Species(
    grow_head=grow_head,
    petal_colour="#f7f4ea",
    head_range=(0.5, 0.58),
    petal_range=(13, 16),
    bend_range=(24, 36),
    foliage=Foliage(OVAL_LEAF, reach=0.17, breadth=0.14, height=0.15, between=(0.2, 0.42)),
    prints_head_down=True,
    takes_paths=True,
)
