"""The versions that a manifest records, and that `verify` compares."""

from __future__ import annotations

import zlib
from functools import cache

import shapely

from cpipe.version import VERSION

LIBRARIES = ("numpy", "numpy-stl", "scipy", "shapely", "manifold3d", "pythoncdt", "ezdxf", "pillow", "reportlab")


@cache
def versions() -> dict[str, str]:
    """The version of everything whose release could change a file's bytes."""
    from importlib import metadata

    return {
        "cpipe": VERSION,
        **{name: metadata.version(name) for name in LIBRARIES},
        "geos": shapely.geos_version_string,
        "zlib": zlib.ZLIB_RUNTIME_VERSION,  # Python's own, which compresses PDF and 3MF files
    }
