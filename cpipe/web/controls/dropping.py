"""Editing a design to use a file: a drawing as the outline, a picture as shading, a font, or a list of names."""

from __future__ import annotations

from contextlib import suppress
from pathlib import PurePath

from cpipe.design.batch.row_templates import SEED_KEY, is_setting
from cpipe.design.batch.rows import NAME_COLUMN
from cpipe.errors import DesignError, UsageError
from cpipe.reading.cell_text import folded
from cpipe.reading.document import KeyPath
from cpipe.reading.scalars import shown
from cpipe.reading.tables import read_table
from cpipe.reading.yaml.editing import literal_at, set_value
from cpipe.reading.yaml.placeholders import has_braces
from cpipe.reading.yaml.tree import Scalar
from cpipe.web.controls import shapes
from cpipe.web.controls.changes import millimetres, scalar, validated, with_keys, with_keys_swapped, without
from cpipe.web.controls.draft import Draft, LayoutDraft, schema_at
from cpipe.web.controls.keys import DRAWINGS, FONTS, PICTURES, TABLES
from cpipe.web.controls.model import Control, Edit, Loader

_LACE_WIDTH = 220.0  # mm
_CHOSEN_STROKE_KEYS = ["width", "rim", "min_gap"]  # what suited the old layout is left to cpipe again

_PORTRAIT_SIDE = 180.0  # mm, the longer one
_SHARE_OF_BLANK = 0.7  # of its width and height, so that the corners stay on a round one
_GROWTHS = (1, 1.5, 2, 3, 4)  # of that side, tried in turn until the picture shows
# Where no size will do, the tiles are the finest that leave their strokes room to swell.
_FINEST_EDGE = 2.8  # mm
_EDGE_IN_STROKES = 8  # of the thinnest

_TAG_PATTERN = "{{polygon: {sides}, diameter: 50mm, rotate: {upright:g}}}"
_TAG_LETTERING = (
    "{{layout: {{text: {slot}, height: 7mm, max_width: 50mm}}, stroke: {{width: 0.7mm}}, move: [0, -31mm]}}"
)
_TAG_TARGET = {
    "process": "laser-etch",
    "blank": "{rectangle: [60mm, 82mm], radius: 8mm, centre: [0, 0]}",
    "holes": "[{at: [0, 33mm], diameter: 5mm}]",
}
_TAG_STROKE = "0.5mm"
_ANY_DESIGN = "layout: {polygon: 3, edge: 20mm}\ntarget: {process: laser-etch}\n"  # to read a table with
_TAG_SIDES = 5
_NAME_IN_HEIGHTS = 7  # the widest that a name may run before it is shrunk
_KIOSK_COLUMNS = {"number", NAME_COLUMN, SEED_KEY}  # which every kept.csv has


def with_dropped(draft: Draft, filename: str, control: Control | None, load: Loader) -> Edit:
    """The design using the file: for `control`, or without one for whatever files of its kind are for."""
    suffix = PurePath(filename).suffix.lower()
    suitable = control.accept if control else (*DRAWINGS, *PICTURES, *FONTS, *TABLES)
    if suffix not in suitable:
        raise UsageError(f"{shown(filename)} is of no use here; choose a file that ends in {', '.join(suitable)}")
    if suffix in PICTURES:
        return _with_picture(draft, filename, load)
    if suffix in TABLES:
        return _with_table(draft, filename, load)
    if suffix in FONTS:
        return control.write(filename) if control else _with_font(draft, filename)
    return _with_drawing(draft, filename, load, outline=control.steps[:-1] if control else None)


def _with_drawing(draft: Draft, filename: str, load: Loader, outline: KeyPath | None) -> Edit:
    """`outline` is the `within` or `blank` to replace.

    Without one, the drawing is the layout's outline, or else a tag's blank. Any other layout gives way to
    a pattern that cpipe chooses.
    """

    def drawing(width: float) -> str:
        return f"{{file: {scalar(filename)}, width: {millimetres(width)}}}"

    if outline is not None and outline[-1] == "blank":
        return _with_blank(draft, filename, load)

    for layout in draft.figures:
        within = (*layout.steps, "within")
        if layout.kind in shapes.FILLED_KINDS and outline in (None, within):
            keys = {"within": drawing(shapes.outline_width(layout))}
            leaving = [*shapes.EXTENTS, "symmetry"]  # the drawing may lack it
            return Edit(with_keys_swapped(draft.text, layout.steps, leaving, keys), asked=(within,))

    is_lettered_blank = shapes.blank_of(draft.part) is not None and draft.lettering is not None
    if is_lettered_blank or shapes.blank_size(draft.part):
        return _with_blank(draft, filename, load)

    whole = draft.figures[0]
    text = shapes.with_layout(draft, whole, {"within": drawing(_LACE_WIDTH)}, kept=[])
    return Edit(_with_choices_open(draft, text), asked=(whole.steps,), removes_invalid_keys=True)


def _with_choices_open(draft: Draft, text: str) -> str:
    """The text without the part's paths and stroke widths, so that cpipe chooses them."""
    text, paths = draft.with_own(text, "paths")
    for key in schema_at(paths)["properties"]:
        text = without(text, (*paths, key))
    text, stroke = draft.with_own(text, "stroke")
    for key in _CHOSEN_STROKE_KEYS:
        text = without(text, (*stroke, key))
    return text


def _with_blank(draft: Draft, filename: str, load: Loader) -> Edit:
    """The drawing in the place of the present blank, as large as fits within that one's width and height."""
    text, target = draft.with_own(draft.text, "target")
    steps = (*target, "blank")
    centre = literal_at(text, (*steps, "centre"))

    def sized(side: str, length: float) -> Edit:
        keys = [f"file: {scalar(filename)}", f"{side}: {millimetres(length)}"]
        if centre:
            keys.append(f"centre: {centre}")
        return Edit(set_value(text, steps, f"{{{', '.join(keys)}}}"), asked=(steps,))

    size = shapes.blank_size(draft.part)
    if size is None:
        return sized("width", shapes.blank_width(draft))
    width, height = size
    as_wide = sized("width", width)
    trial = load(validated(as_wide, load, what="The design"))
    drawn_size = shapes.blank_size(trial.parts[draft.design.parts.index(draft.part)])
    assert drawn_size is not None
    _, drawn_height = drawn_size
    return as_wide if drawn_height <= height else sized("height", height)


def _with_only(draft: Draft, text: str, section: str, keys: dict[str, str]) -> str:
    """The text with these keys, and no others, in the part's section. A dropped key takes its comment along."""
    text, steps = draft.with_own(text, section)
    text = with_keys(text, steps, keys)
    others = [key for key in schema_at(steps)["properties"] if key not in keys]
    return with_keys_swapped(text, steps, others, {})


def _with_picture(draft: Draft, filename: str, load: Loader) -> Edit:
    """A design that is shaded already only changes its picture. For any other, cpipe chooses tiles that show one."""
    if draft.part.stroke.shading:
        steps = (*draft.section("stroke"), "shading", "file")
        return Edit(set_value(draft.text, steps, scalar(filename)), asked=(steps,))

    # The outline depends on the picture, which only a loaded design can read, so load a coarse one first.
    square = _size_keys(_PORTRAIT_SIDE, _PORTRAIT_SIDE)
    coarse = _with_shading(draft, filename, _hexagons(_PORTRAIT_SIDE / 4) | square)
    trial = load(validated(coarse, load, what="The design"))
    shading = trial.parts[draft.design.parts.index(draft.part)].stroke.shading
    assert shading is not None

    rows, columns = shading.picture.greys.shape
    width, height = _room_for_picture(draft)
    per_pixel = min(width / columns, height / rows)
    growths = _GROWTHS if shapes.blank_size(draft.part) is None else (1,)
    outlines = [_size_keys(growth * columns * per_pixel, growth * rows * per_pixel) for growth in growths]
    if shapes.has_outline(draft.figures[0]):
        outlines.insert(0, {})
    for outline in outlines:
        with suppress(UsageError):  # too small to show a picture in this material
            return Edit(validated(_with_shading(draft, filename, outline), load, what="The design"))
    edge = round(max(_FINEST_EDGE, _EDGE_IN_STROKES * shading.thinnest), 1)
    return _with_shading(draft, filename, _hexagons(edge) | outlines[0])


def _size_keys(width: float, height: float) -> dict[str, str]:
    return {"size": f"[{millimetres(round(width))}, {millimetres(round(height))}]"}


def _hexagons(edge: float) -> dict[str, str]:
    return {"tiling": "hexagonal", "edge": millimetres(edge)}


def _room_for_picture(draft: Draft) -> tuple[float, float]:
    """The most width and height in millimetres, which on a blank of a set size leave a border."""
    size = shapes.blank_size(draft.part)
    if size is None:
        return _PORTRAIT_SIDE, _PORTRAIT_SIDE
    width, height = size
    return _SHARE_OF_BLANK * width, _SHARE_OF_BLANK * height


def _with_shading(draft: Draft, filename: str, keys: dict[str, str]) -> Edit:
    """The picture on a layout of these keys. Without a `size` among them, the present outline stays."""
    whole = draft.figures[0]
    kept = [] if "size" in keys else ["size", "within"]
    text = shapes.with_layout(draft, whole, keys, kept=kept)
    text = _with_choices_open(draft, text)
    text, stroke = draft.with_own(text, "stroke")
    shading = {"shading": f"{{file: {scalar(filename)}}}"}
    text = with_keys_swapped(text, stroke, ["pieces"], shading)
    return Edit(text, asked=(whole.steps, (*stroke, "shading")), removes_invalid_keys=True)


def _with_font(draft: Draft, filename: str) -> Edit:
    fonts = [steps for steps in draft.questions if steps[-1] == "font"]
    if not fonts:
        raise UsageError("this part has no letters for a font; first choose the text layout, or text as its outline")
    return Edit(set_value(draft.text, fonts[0], scalar(filename)), asked=(fonts[0],))


def _with_table(draft: Draft, filename: str, load: Loader) -> Edit:
    """Lettering takes each row's name. A design that has none becomes a tag that does.

    A table that describes its own pieces, as the kiosk's does, leaves the design as it is.
    """
    batch = f"{{table: {scalar(filename)}}}"
    text = draft.text
    if draft.lettering is not None and not _takes_a_column(draft, draft.lettering):
        columns = _columns_of(draft, batch, filename, load)
        if not _sets_key(columns, (*draft.lettering.steps, "text")):
            text = _with_names(draft, draft.lettering, _name_slot(columns, filename))
    elif draft.lettering is None and draft.design.template is None:
        columns = _columns_of(draft, batch, filename, load)
        if not _describes_pieces(columns):
            text = _as_tag(draft, _name_slot(columns, filename))
    text = set_value(text, ("batch",), batch)
    return Edit(text, asked=(("batch",), draft.section("layout")), removes_invalid_keys=True)


def _takes_a_column(draft: Draft, lettering: LayoutDraft) -> bool:
    written = draft.node(*lettering.steps, "text")
    return isinstance(written, Scalar) and has_braces(written.text)


def _columns_of(draft: Draft, batch: str, filename: str, load: Loader) -> tuple[str, ...]:
    """The table's columns. Only a loaded design tells where its file is, and a small one loads quickest."""
    try:
        design = load(f"{_ANY_DESIGN}batch: {batch}\n")
    except DesignError:  # its columns may set keys that only the user's design has
        trial = Edit(set_value(draft.text, ("batch",), batch), asked=(("batch",),))
        design = load(validated(trial, load, what="The design"))
    path = next(path for path in design.source_paths if path.name == PurePath(filename).name)
    return read_table(path.read_bytes(), filename, [NAME_COLUMN]).columns


def _sets_key(columns: tuple[str, ...], steps: KeyPath) -> bool:
    """Whether a column is headed with the dotted key at `steps`."""
    return folded(".".join(map(str, steps))) in columns


def _describes_pieces(columns: tuple[str, ...]) -> bool:
    """Whether the table is the kiosk's, or has a column that sets a key of the layout."""
    sets_layout = any(is_setting(column) and "layout" in column.split(".") for column in columns)
    return sets_layout or set(columns) >= _KIOSK_COLUMNS


def _name_slot(columns: tuple[str, ...], filename: str) -> str:
    """YAML for lettering that takes the column `name`, or else the first such as `first name`."""
    names = [column for column in columns if NAME_COLUMN in column]
    if not names:
        raise UsageError(f"{shown(filename)} has no column of names; put the heading Name in a first row above them")
    column = NAME_COLUMN if NAME_COLUMN in names else names[0]
    return scalar(f"{{{column}}}")


def _with_names(draft: Draft, lettering: LayoutDraft, slot: str) -> str:
    keys = {"text": slot}
    if lettering.is_member and "max_width" not in lettering.values:
        keys["max_width"] = millimetres(_NAME_IN_HEIGHTS * lettering.values["height"])
    return with_keys(draft.text, lettering.steps, keys)


def _as_tag(draft: Draft, slot: str) -> str:
    """A polygon over a name, etched on a blank, since loose letters would fall out of anything cut or printed."""
    whole = draft.figures[0]
    sides = whole.values.get("polygon", _TAG_SIDES)
    pattern = _TAG_PATTERN.format(sides=sides, upright=round(90 - 180 / sides, 3))
    lettering = _TAG_LETTERING.format(slot=slot)
    text = shapes.with_layout(draft, whole, {"group": f"[{{layout: {pattern}}}, {lettering}]"}, kept=[])
    text = _with_only(draft, text, "paths", {"distribution": "random", "per_leaf": "[2, 5]"})

    text = _with_only(draft, text, "stroke", {"width": _TAG_STROKE})
    text, target = draft.with_own(text, "target")
    text = with_keys(text, target, _TAG_TARGET)
    for key in ("hub", "loop"):
        text = without(text, (*target, key))
    return text
