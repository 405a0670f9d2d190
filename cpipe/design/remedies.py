"""Which keys of a design to change when a geometry operation fails."""

from cpipe.errors import GeometryError
from cpipe.geometry.failures import Failure, OperationError

REMEDIES = {
    Failure.NO_OUTLINE: "widen the stroke, or change min_gap or the tolerance",
    Failure.NEAR_CONTACTS: "raise stroke.min_gap",
    Failure.LOST_MATERIAL: "change stroke.min_gap a little",
    Failure.NO_TRIANGLES: "change stroke.min_gap a little",
    Failure.NOT_COVERED: "change stroke.min_gap or the tolerance a little",
    Failure.NO_SOLID: "change the size or stroke.width a little",
    Failure.NOT_CLOSED: "change stroke.min_gap or stroke.width a little",
    Failure.NO_VOLUME: "change the size a little",
}


def with_remedy(error: OperationError) -> GeometryError:
    """The same error, followed by what to change."""
    return GeometryError(f"{error}; {REMEDIES[error.args[0]]}")
