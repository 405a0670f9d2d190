"""The one control that sets the finished size. Lengths are millimetres."""

from __future__ import annotations

import math

from cpipe.api.sizes import rough_size
from cpipe.errors import UsageError
from cpipe.reading import scalars
from cpipe.reading.yaml.editing import set_value
from cpipe.reading.yaml.schema import FORM_KEY, RESIZE_KEY
from cpipe.web.controls.changes import millimetres, scalar, without
from cpipe.web.controls.draft import Draft
from cpipe.web.controls.forms import form_kind, gives_outline
from cpipe.web.controls.model import CLEARED, Control, Edit, Kind, SliderRange

FINISHED_SIZE = "finished_size"  # the name of its control
_FORM_LENGTHS = ("cylinder", "cone", "vase", "ball", "box", "height", "edge")
_SIZED_BY_HEIGHT = ("vase", "prism")  # their widths follow from a curve or from joints, and are written nowhere
_SMALLEST = 20
_SLIDER_ENDS = (300, 600, 1200, 2400)
_ROOM_TO_GROW = 1.25


def size_control(draft: Draft) -> Control:
    """The finished width or height. A form's own lengths are scaled, and any other design is resized."""
    if gives_outline(form_kind(draft)):
        side, size = _form_size(draft)
        steps = draft.section(FORM_KEY)
    else:
        side, size = _flat_size(draft)
        steps = (RESIZE_KEY,)

    def write(value: str) -> Edit:
        if steps == (RESIZE_KEY,):
            return _resized(draft, side, value)
        return _with_form_scaled(draft, _length_in(value) / size)

    end = next((end for end in _SLIDER_ENDS if end >= _ROOM_TO_GROW * size), math.ceil(_ROOM_TO_GROW * size))
    has_forms = any(part.form and not part.form.takes_resize for part in draft.design.parts)
    is_shared = steps == (RESIZE_KEY,) and len(draft.design.parts) > 1
    return Control(
        name=FINISHED_SIZE,
        label=f"Finished {side}",
        kind=Kind.NUMBER,
        value=size,
        steps=steps,
        write=write,
        help="The size of the whole piece once it is made. It keeps its proportions. You can type inches, as in 4in.",
        unit="mm",
        span=SliderRange(low=min(_SMALLEST, math.floor(size)), high=end, step=1),
        can_clear=steps == (RESIZE_KEY,) and draft.node(RESIZE_KEY) is not None,
        disabled="another part is a form, which has its own size" if has_forms and is_shared else "",
        note="Of the largest part. The others keep in proportion." if is_shared else "",
    )


def _flat_size(draft: Draft) -> tuple[str, float]:
    goal = draft.part.goal
    if goal is not None:
        return goal.side.value, goal.length
    return "width", round(max(rough_size(part)[0] for part in draft.design.parts))


def _form_size(draft: Draft) -> tuple[str, float]:
    form = draft.record[FORM_KEY]
    kind = form_kind(draft)
    if kind in _SIZED_BY_HEIGHT:
        return "height", form["height"]
    if kind == "box":
        return "width", form[kind][0]
    return "width", max(form[kind]) if kind == "cone" else form[kind]


def _resized(draft: Draft, side: str, value: str) -> Edit:
    if value.strip() == CLEARED:
        return Edit(without(draft.text, (RESIZE_KEY,)))
    text = draft.text
    if draft.part.goal is None:
        text = set_value(text, (RESIZE_KEY,), f"{{{side}: 1mm}}")  # in place of any percentage
    return Edit(set_value(text, (RESIZE_KEY, side), scalar(value, "mm")), asked=((RESIZE_KEY,),))


def _length_in(value: str) -> float:
    """What was typed, read as a design reads any length."""
    try:
        length = scalars.length(value, "mm")
    except ValueError:
        length = 0.0
    if not 0 < length < math.inf:
        raise UsageError("the size must be a length, such as 120 or 5in")
    return length


def _with_form_scaled(draft: Draft, factor: float) -> Edit:
    """Walls and a lamp's fitting keep their sizes."""
    text, steps = draft.with_own(draft.text, FORM_KEY)
    for key, value in draft.record[FORM_KEY].items():
        if key not in _FORM_LENGTHS:
            continue
        if isinstance(value, list):
            literal = f"[{', '.join(millimetres(factor * length) for length in value)}]"
        else:
            literal = millimetres(factor * value)
        text = set_value(text, (*steps, key), literal)
    return Edit(text, asked=(steps,))
