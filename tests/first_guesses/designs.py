"""Seeded first guesses: an outline, a size and a process, and sometimes a tiling or a detail."""

import random
from pathlib import Path

ROOT = Path(__file__).parents[2]
CAT = "docs/samples/cat.svg"
PHOTOGRAPH = "designs/portrait.png"

# 100 mm tall, with a tail 5 mm wide.
SITTING_CAT = [
    *([8, 0], [62, 0], [76, 4], [85, 16], [86, 34], [82, 48], [77, 46], [81, 33], [80, 17], [73, 8], [62, 5], [64, 22]),
    *([57, 44], [41, 62], [45, 76], [42, 100], [31, 90], [17, 90], [6, 100], [3, 76], [11, 62], [5, 42], [11, 12]),
]

TILINGS = [
    *("hexagonal", "square", "triangular", "trihexagonal", "truncated-square", "truncated-hexagonal"),
    *("rhombitrihexagonal", "truncated-trihexagonal", "snub-square", "snub-hexagonal", "elongated-triangular"),
    *("3-4-3-12", "3-4-6-12", "pythagorean", "penrose"),
]
TARGETS = [
    *[{"process": "laser-cut", "material": "plywood-3mm"}] * 4,
    {"process": "laser-cut", "material": "acrylic-3mm"},
    {"process": "laser-cut", "material": "plywood-6mm"},
    {"process": "laser-cut", "material": "paper"},
    {"process": "laser-cut", "thickness": 1.5},
    *[{"process": "fdm"}] * 3,
    *({"process": name} for name in ("sls", "solarfast", "film", "laser-etch", "plotter", "poster")),
]
SIZES = [40, 50, 60, 80, 90, 100, 120, 120, 150, 150, 180, 200, 200, 250, 300, 400]  # mm
LARGE_SIZES = [600, 1000, 2000]
LARGE_EVERY = 50


def first_guess(number):
    """The design with this number, as plain data. The files that it names are found from ROOT."""
    draws = random.Random(number)
    is_large = number % LARGE_EVERY == LARGE_EVERY - 1
    size = draws.choice(LARGE_SIZES if is_large else SIZES)
    design = {"seed": number, "layout": outline(draws, size), "target": dict(draws.choice(TARGETS))}
    if draws.random() < 0.35:
        design["layout"]["tiling"] = draws.choice(TILINGS)
    if draws.random() < 0.25:
        design["layout"]["detail"] = draws.choice(["coarse", "fine"])
    process = design["target"]["process"]
    if process in ("laser-cut", "fdm") and size <= 90 and draws.random() < 0.5:
        design["target"]["loop"] = True
    if process in ("laser-cut", "fdm") and size >= 300 and draws.random() < 0.4:
        design["target"]["bed"] = "prusa-mk3" if process == "fdm" else "glowforge"
    if process in ("film", "laser-etch") and size <= 150 and draws.random() < 0.4:
        design["stroke"] = {"shading": {"file": PHOTOGRAPH}}
    return design


def outline(draws, size):
    """The keys of a layout whose longest side is about `size` millimetres."""
    withins = [
        *({"shape": shape, "width": size} for shape in ("heart", "heart", "star", "ellipse")),
        *({"shape": shape, "height": size} for shape in ("leaf", "drop", "egg")),
        *[{"circle": size}] * 2,
        {"polygon": 6, "edge": size / 2},
        {"polygon": 3, "edge": size, "rotate": 30},
        {"text": draws.choice("ABEGMRS8&"), "height": size},
        {"vertices": [[round(x * size / 100, 1), round(y * size / 100, 1)] for x, y in SITTING_CAT]},
        {"file": CAT, "height": size},
    ]
    rectangles = [{"size": [size, round(size * share)]} for share in (1, 0.7, 0.35)]
    return draws.choice([{"within": within} for within in withins] + rectangles)
