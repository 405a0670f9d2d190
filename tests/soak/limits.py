"""What a design's files must keep to, restated from the manual. Lengths are millimetres."""

from dataclasses import dataclass

# Thickness and kerf.
SHEETS = {
    None: (3, 0),
    "plywood-3mm": (3, 0.2),
    "plywood-6mm": (6, 0.25),
    "mdf-3mm": (3, 0.18),
    "mdf-6mm": (6, 0.22),
    "acrylic-3mm": (3, 0.15),
    "acrylic-6mm": (6, 0.18),
    "paper": (0.3, 0.08),
    "veneer": (0.6, 0.15),
    "polypropylene": (0.5, 0.2),
}
BEDS = {
    "prusa-mk3": (250, 210, 210),
    "prusa-mini": (180, 180, 180),
    "ender-3": (225, 225, 250),
    "bambu-x1": (256, 256, 250),
    "a4": (210, 297),
    "letter": (215.9, 279.4),
}
LEAST_LASER_BRIDGE = 1.0  # or half the sheet's thickness, if that is more
NARROWEST_CRAFT_STRIP = 1.0
NARROWEST_ROUTED_WEB = 3.0  # or half the board's thickness, if that is more
THINNEST_SINTERED_WIRE = 1.0
DEFAULT_NOZZLE = 0.4
DEFAULT_TOLERANCE = 0.02


@dataclass(frozen=True)
class Limits:
    """`bridge` is the narrowest neck that holds; it is 0 on film, where nothing can break or fall off."""

    bridge: float
    kerf: float = 0.0
    tolerance: float = DEFAULT_TOLERANCE
    bed: tuple | None = None
    is_flat: bool = True


def limits_of(design, *, is_flat):
    """The limits for a design that is given as plain dicts and lists."""
    target = design["target"]
    kerf = 0.0
    if target["process"] in ("laser-cut", "laser-etch"):
        thickness, kerf = SHEETS[target.get("material")]
        kerf = target.get("kerf", kerf)
        bridge = max(LEAST_LASER_BRIDGE, target.get("thickness", thickness) / 2)
    elif target["process"] == "craft-cutter":
        bridge = NARROWEST_CRAFT_STRIP
    elif target["process"] == "router":
        bridge = max(NARROWEST_ROUTED_WEB, target["thickness"] / 2)
    elif target["process"] == "sls":
        bridge = THINNEST_SINTERED_WIRE
    elif target["process"] in ("film", "plotter", "poster"):
        bridge = 0.0
    else:
        bridge = target.get("nozzle", DEFAULT_NOZZLE)

    bed = target.get("bed")
    if isinstance(bed, str):
        bed = BEDS[bed]
    tolerance = design.get("tolerance", DEFAULT_TOLERANCE)
    return Limits(bridge=bridge, kerf=kerf, tolerance=tolerance, bed=bed, is_flat=is_flat)
