"""Central path art from short YAML designs, ready to cut or print.

Names load on first use, so that `cpipe --help` and `cpipe.paths` import nothing that they do not need.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cpipe.version import VERSION as __version__

if TYPE_CHECKING:
    from cpipe.api import Result, build, centre_lines, check
    from cpipe.api.verification import verify
    from cpipe.common.findings import Finding
    from cpipe.design.load import load, loads
    from cpipe.design.model import Design
    from cpipe.errors import CpipeError, DesignError, GeometryError, OutputError, RegionError, UsageError
    from cpipe.paths import central_path

__all__ = [
    "CpipeError",
    "Design",
    "DesignError",
    "Finding",
    "GeometryError",
    "OutputError",
    "RegionError",
    "Result",
    "UsageError",
    "__version__",
    "build",
    "central_path",
    "centre_lines",
    "check",
    "load",
    "loads",
    "verify",
]

# The module of each name in __all__.
_MODULES = {
    "CpipeError": "cpipe.errors",
    "Design": "cpipe.design.model",
    "DesignError": "cpipe.errors",
    "Finding": "cpipe.common.findings",
    "GeometryError": "cpipe.errors",
    "OutputError": "cpipe.errors",
    "RegionError": "cpipe.errors",
    "Result": "cpipe.api",
    "UsageError": "cpipe.errors",
    "build": "cpipe.api",
    "central_path": "cpipe.paths",
    "centre_lines": "cpipe.api",
    "check": "cpipe.api",
    "load": "cpipe.design.load",
    "loads": "cpipe.design.load",
    "verify": "cpipe.api.verification",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'cpipe' has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)
