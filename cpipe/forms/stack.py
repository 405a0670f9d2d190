"""Reading `form: {stack: n}`: sheets of one flat layout, glued one behind another."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cpipe.forms.base import Construction, Form
from cpipe.layouts.base import Context, Layout
from cpipe.reading.document import Source
from cpipe.reading.section import Section

# From front to back, each darker than the last, which deepens the openings. Shorter stacks take some of them.
COLOURS = ("#f3e3c3", "#f0c987", "#e3a23b", "#d4722f", "#b8432e", "#8a2b3b", "#56264a", "#23284a")


@dataclass(frozen=True)
class Stack(Form):
    """The front sheet is the layout's lace, and each behind it has smaller openings."""

    construction = Construction.STACK

    count: int
    has_solid_back: bool
    source: Source

    def read_layout(self, section: Section, context: Context) -> Layout:
        if not section.data:
            example = "{tiling: hexagonal, rosette: 12, diameter: 200mm}"
            raise section.stop("", f"missing; a stack keeps its layout's outline, so add one: `layout: {example}`")
        layout = context.read_layout(section, context)
        if layout.dimension != 2:
            raise section.stop("", "a stack needs a flat layout, and this one is 3D; use a tiling, or remove `form`")
        return layout

    @property
    def default_colours(self) -> tuple[str, ...]:
        chosen = np.linspace(0, len(COLOURS) - 1, self.count).round().astype(int)
        return tuple(COLOURS[index] for index in chosen)

    @property
    def layer_names(self) -> tuple[str, ...]:
        """What the guide calls each sheet, from front to back."""
        return ("front", *(f"layer {number}" for number in range(2, self.count)), "back")

    @property
    def assembly_steps(self) -> tuple[str, ...]:
        return (
            "If you paint or stain the layers, do so before gluing.",
            "Lay the back layer, which has the most material, face up on a flat board.",
            "Add the others in order, each more open than the last. Turn each until its openings match those below.",
            "Glue each on its underside, with the outer edges flush. Leave the stack under a weight until it is dry.",
        )


def read_stack(section: Section, target: Section, context: Context) -> Stack:
    """The stack that a `form` section describes."""
    count = section.required("stack", int)
    colours = target.data.get("colour")
    if isinstance(colours, list) and len(colours) > count:
        target.fail(
            "colour", f"{len(colours)} colours are too many for {count} sheets; remove some, or raise form.stack"
        )
    if target.data.get("backing", False) is not False:
        target.fail(
            "backing", "would hide the sheets behind it; remove it, and close the back with `floor: true` in form"
        )
    return Stack(count=count, has_solid_back=section.get("floor", False), source=section.source)
