"""The pattern as slots in one sheet."""

from __future__ import annotations

from dataclasses import dataclass

from cpipe.processes.facts import Method
from cpipe.processes.treatments.base import Treatment

PAINTING = (
    "Clear every slot, and tape the stencil flat by its border. A light coat of repositionable adhesive on its back "
    "keeps the bridges down.",
    "Load a stencil brush or a foam roller, and work it on scrap until it is almost dry.",
    "Dab straight down, or roll lightly, in two thin coats. Wet paint, or brushing across a slot, creeps underneath.",
    "Lift the stencil straight off while the paint is damp, and wipe its back.",
)
MARKING = (
    "Level the first copy. Put masking tape on the wall under the eight round marks in the border, and draw round "
    "the inside of each mark with a pencil. Cover the marks before you paint."
)
STEPPING = (
    "When the paint is dry, move the stencil to the right, until the left marks of its top and bottom borders lie on "
    "the rings that the right ones left. Mark and paint again.",
    "For the next row, lay the upper marks of the side borders on the rings that the lower ones left. "
    "Peel off the tape when you have finished with its ring.",
)


@dataclass(frozen=True)
class Stencilling(Treatment):
    """The strokes are slots to paint through, in a sheet with a border."""


def painting_method(is_seamless: bool) -> Method:
    """The guide's steps for using a stencil. A seamless one is also stepped across the wall."""
    if not is_seamless:
        return Method("Paint through the stencil", PAINTING)
    fixing, *painting = PAINTING
    return Method("Paint and step the stencil", (fixing, MARKING, *painting, *STEPPING))
