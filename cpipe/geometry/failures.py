"""The ways in which an operation can fail. The caller knows which settings to suggest."""

from enum import Enum

from cpipe.errors import GeometryError


class Failure(Enum):
    """What went wrong, in words for the user."""

    NO_OUTLINE = "the strokes leave no sound outline"
    NEAR_CONTACTS = "the outline nearly touches itself in many places"
    LOST_MATERIAL = "closing the gaps lost material"
    NO_TRIANGLES = "the outline cannot be triangulated"
    NOT_COVERED = "the triangles do not cover the outline"
    NO_SOLID = "a solid could not be formed"
    NOT_CLOSED = "the mesh is not closed, so no file was written"
    NO_VOLUME = "the mesh has no positive volume, so no file was written"


class OperationError(GeometryError):
    """Its arguments are a `Failure` and, optionally, a library's own words."""

    def __str__(self) -> str:
        failure, *details = self.args
        return " ".join([failure.value, *(f"({detail})" for detail in details)])
