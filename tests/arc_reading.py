"""The arcs of DXF and SVG as fine chords, from the formats' own definitions and none of cpipe's code."""

import math
import re

import numpy as np

SAG = 0.0003  # mm from an arc to its chords


def chord_count(radius, sweep):
    return math.ceil(abs(sweep) * math.sqrt(radius / (8 * SAG)))


def circle_points(centre, radius):
    """Anticlockwise, without repeating the first."""
    angles = np.linspace(0, math.tau, 4 * chord_count(radius, math.tau / 4), endpoint=False)
    return centre + radius * np.column_stack([np.cos(angles), np.sin(angles)])


def flattened(points, bulges, *, closed):
    """A DXF polyline's points, with more along each arc. A bulge is the tangent of a quarter of the sweep."""
    points = np.array(points, dtype=float)
    bulges = np.array(bulges, dtype=float)
    if not bulges.any():
        return points
    stretches = []
    for index, (start, bulge) in enumerate(zip(points, bulges, strict=True)):
        stretches.append([start])
        if bulge and (closed or index + 1 < len(points)):
            stretches.append(_between(start, points[(index + 1) % len(points)], 4 * math.atan(bulge)))
    return np.concatenate(stretches)


def svg_stretch(text):
    """The points of the path data that follows one M, in the file's coordinates. None is repeated."""
    if re.search(r"[^-\d.,\sLAZ]", text):
        raise ValueError("a path has a command other than M, L, A and Z")
    if "A" not in text:
        return np.array(re.sub("[LZ,]", " ", text).split(), dtype=float).reshape(-1, 2)
    points = []
    for command in re.split("[LA]", text.replace("Z", "")):
        *arc, x, y = map(float, command.split())
        if arc:
            radius, other_radius, _, is_large, is_positive = arc
            if radius != other_radius or is_large:
                raise ValueError("an arc is not a short circular one")
            sweep = 2 * math.asin(math.dist(points[-1], (x, y)) / (2 * radius))
            points.extend(_between(points[-1], (x, y), sweep if is_positive else -sweep).tolist())
        points.append([x, y])
    return np.array(points[:-1] if "Z" in text and points[-1] == points[0] else points)


def _between(start, end, sweep):
    """Points along an arc, without its ends."""
    start, end = complex(*start), complex(*end)
    centre = (start + end) / 2 + 0.5j * (end - start) / math.tan(sweep / 2)
    angles = np.linspace(0, sweep, chord_count(abs(start - centre), sweep) + 1)[1:-1]
    points = centre + (start - centre) * np.exp(1j * angles)
    return np.column_stack([points.real, points.imag])
