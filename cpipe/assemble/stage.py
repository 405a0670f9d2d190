"""A form's flat drawing → its pieces or its solids, by how the form is constructed."""

from __future__ import annotations

from pkgutil import resolve_name

from cpipe.design.model import Part
from cpipe.forms.base import Construction
from cpipe.layouts.model import Drawing
from cpipe.processes.base import FlatProcess, SolidProcess
from cpipe.thicken.model import FlatBody, Solid

# Each takes the part, its process and its drawing. By name, so that only those in use are imported.
BUILDERS = {
    Construction.ROUND: "cpipe.assemble.round.body:round_solids",
    Construction.UNROLLED: "cpipe.assemble.sheet.unrolled:unrolled_body",
    Construction.BOX: "cpipe.assemble.sheet.panelled:panelled_body",
    Construction.PRISM: "cpipe.assemble.sheet.panelled:panelled_body",
    Construction.STACK: "cpipe.assemble.stack:stack_body",
}


def form_body(part: Part, process: FlatProcess, drawing: Drawing) -> FlatBody:
    """The pieces of a form made of flat ones, side by side in the plane, with their `assembly`."""
    assert part.form is not None
    body: FlatBody = resolve_name(BUILDERS[part.form.construction])(part, process, drawing)
    return body


def form_solids(part: Part, process: SolidProcess, drawing: Drawing) -> tuple[Solid, ...]:
    """The solids of a printed form."""
    assert part.form is not None
    return tuple(resolve_name(BUILDERS[part.form.construction])(part, process, drawing))
