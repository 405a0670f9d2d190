"""Plain values → a typed Design: defaults, inheritance, and the rules that span several keys.

Reading goes on past a mistake wherever it can, so that the author sees them all at once.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from cpipe.design import limits
from cpipe.design.batch.copies import BATCH_KEY, with_repeats
from cpipe.design.bed_units import refuse_doubtful_bed
from cpipe.design.guide_units import read_guide_units
from cpipe.design.making import WITHOUT_LIMITS, on_trial, read_making, suit_loop
from cpipe.design.model import Design, Part
from cpipe.design.strokes import read_stroke
from cpipe.errors import DesignError, Problem
from cpipe.forms.kinds import read_form
from cpipe.layouts.base import Context, Layout
from cpipe.layouts.choosing.model import Making
from cpipe.layouts.choosing.reading import read_paths
from cpipe.layouts.kinds import read_layout
from cpipe.layouts.tiles import Tiled, regular_tile
from cpipe.layouts.workload import Workload
from cpipe.processes.base import SolidProcess
from cpipe.processes.kinds import read_process, steepest_overhang
from cpipe.reading.document import Document
from cpipe.reading.files.named_files import NamedFiles
from cpipe.reading.scalars import MILLIMETRES
from cpipe.reading.section import Reading, Section, Stop
from cpipe.reading.yaml.convert import DEFAULT_UNITS, FORMAT_VERSION
from cpipe.reading.yaml.schema import PARTS_KEY, RESIZE_KEY, section_keys, section_names

DEFAULT_SEED = 0
DEFAULT_TOLERANCE = 0.02  # mm, well under a laser's kerf
DEFAULT_WALL = "#f1ede6"  # off-white
DEFAULT_PAPER = "#fbf8ef"  # warm white

# The sections that every part needs, each with a value to show if it is missing.
_REQUIRED_SECTIONS = {"layout": "{polygon: 6, edge: 40mm}", "target": "{process: laser-cut}"}


class _Sections(NamedTuple):
    """The sections that apply to one part, whether its own or inherited."""

    form: Section
    layout: Section
    paths: Section
    stroke: Section
    target: Section


_MakingOf = Callable[[_Sections], Making]


def resolve(data: dict[str, Any], document: Document, name: str, files: NamedFiles) -> Design:
    """The design that `data` describes, called `name` unless it names itself. It has no table.

    Raises DesignError with every problem that `document` holds by the end.
    """
    top = top_section(data, document, files)
    design = read_design(top, name)
    if BATCH_KEY in data:
        with suppress(Stop):
            design = with_repeats(design, top.child(BATCH_KEY))
    spare_keys = top.reading.report_idle_keys()
    if document.problems:
        raise DesignError(document.problems)
    return replace(
        design,
        notes=(*design.notes, *spare_keys),
        stored_files=files.named_in(top.record),
        source_paths=tuple(files.paths),
    )


def top_section(data: dict[str, Any], document: Document, files: NamedFiles) -> Section:
    """The top of a design, of which nothing is read yet."""
    units = data.get("units")
    unit = MILLIMETRES[units if isinstance(units, str) else DEFAULT_UNITS]
    return Section(Reading(document, unit=float(unit), files=files), path=(), data=data)


def read_design(top: Section, name: str) -> Design:
    """One piece, without its batch. Mistakes are reported and not raised, and a part that has one may be left out."""

    @cache
    def resize() -> float:
        """A lace is chosen for its finished size, which only a first reading can tell."""
        if RESIZE_KEY not in top.data:
            return 1.0
        trial = _read_design(on_trial(top), name, making_of=lambda sections: WITHOUT_LIMITS)
        return trial.parts[0].scale if trial.parts else 1.0

    return _read_design(top, name, making_of=lambda sections: read_making(sections.target, sections.stroke, resize()))


def _read_design(top: Section, name: str, making_of: _MakingOf) -> Design:
    # The resolved design lists these in the order in which they are read.
    top.get("cpipe", FORMAT_VERSION)
    name = top.get("name", name)
    title = top.get("title", name)
    seed = top.get("seed", DEFAULT_SEED)
    tolerance = top.get("tolerance", DEFAULT_TOLERANCE)
    top.record["units"] = "mm"  # every length has been converted
    guide_units = read_guide_units(top)
    mockup = top.child("mockup")
    wall = mockup.get("wall", DEFAULT_WALL)
    paper = mockup.get("paper", DEFAULT_PAPER)
    questions = dict(top.reading.questions)
    parts = _read_parts(top, making_of, design_name=name, seed=seed, tolerance=tolerance)

    notes = _unused_sections(top) if parts else []
    notes += top.reading.notes
    design = Design(
        name=name,
        title=title,
        seed=seed,
        parts=tuple(parts),
        wall=wall,
        paper=paper,
        record=top.record,
        notes=tuple(notes),
        guide_units=guide_units,
        questions=questions,
    )
    if RESIZE_KEY in top.data:
        from cpipe.design.resize import with_resize

        with suppress(Stop):
            design = with_resize(design, top)
    return design


def _read_parts(top: Section, making_of: _MakingOf, *, design_name: str, seed: int, tolerance: float) -> list[Part]:
    """The parts that can be read. A design that lists none is one part, under the design's name."""
    listed = top.child(PARTS_KEY)
    names = list(listed.data) if top.has(PARTS_KEY) else [design_name]
    parts = []
    workload = Workload()
    for name in names:
        sections = _sections_of(listed.child(name), top)
        top.reading.questions = {}
        try:
            part = _read_part(name, sections, making_of, seed=seed, tolerance=tolerance)
            if part is not None:
                estimate = part.layout.estimate(part.paths, tolerance)
                workload += estimate
                _refuse_excess(workload, top, sections)
                refuse_doubtful_bed(sections.target, part.process, span=estimate.span)
                parts.append(part)
        except Stop:
            for section in sections:
                section.count_all_as_used()
        listed.record[name] = {key: section.record for key, section in sections._asdict().items()}
        if not _has_form(sections):
            del listed.record[name]["form"]

    # In the resolved design each part has all of its sections, so the top level needs none.
    for key in section_names():
        top.record.pop(key, None)
    return parts


def _sections_of(part: Section, top: Section) -> _Sections:
    """Take each section from the part, or else whole from the top level. Report any that must be there and is not."""
    sections = {}
    for key in section_names():
        holder = part if part.has(key) else top
        sections[key] = holder.child(key)

    for key, example in _REQUIRED_SECTIONS.items():
        is_optional = key == "layout" and (part.has("form") or top.has("form"))
        if not part.has(key) and not top.has(key) and not is_optional:
            holder = part if top.has(PARTS_KEY) else top
            holder.fail(key, f"missing; add it, as in `{key}: {example}`")
    return _Sections(**sections)


def _has_form(sections: _Sections) -> bool:
    """Whether the part has a `form`, validly or not. With `form: {}` a part declines that of the top level."""
    path = sections.form.path
    return bool(sections.form.data) or any(each[: len(path)] == path for each in sections.form.reading.document.broken)


def _read_part(name: str, sections: _Sections, making_of: _MakingOf, *, seed: int, tolerance: float) -> Part | None:
    """The part. Once its mistakes are reported: None if every section was read, else Stop is raised."""
    broken = sections.layout.reading.document.broken
    if not sections.layout.data and any(path[-1] == "layout" for path in broken):
        raise Stop  # already reported, as missing or misspelt

    context = Context(
        tolerance=tolerance,
        overhang=steepest_overhang(sections.target),
        paths=sections.paths,
        read_layout=read_layout,
        read_making=cache(lambda: making_of(sections)),
        stroke=sections.stroke,
    )
    form = read_form(sections.form, sections.target, context) if _has_form(sections) else None
    layout = None
    with sections.layout.attempt():
        layout = (form.read_layout if form else read_layout)(sections.layout, context)
    layout_or_stand_in = layout or _stand_in(sections.layout)

    paths = None
    lace = None
    with sections.paths.attempt():
        paths, lace = read_paths(layout_or_stand_in, context)
    if layout is None:
        sections.paths.count_all_as_used()  # the real layout might use keys that the stand-in does not

    if "process" not in sections.target.data:
        raise Stop  # already reported, as missing or misspelt
    if lace:
        suit_loop(sections.target, lace)
    process = read_process(sections.target, layout_or_stand_in, form)
    surface = process.surface if isinstance(process, SolidProcess) else None
    stroke = read_stroke(sections.stroke, layout_or_stand_in, surface or process, lace)
    if form and stroke.per_tile:
        sections.stroke.fail("pieces", "a form needs one joined lace; use joined, or remove `form`")
    if layout is None or paths is None:
        return None
    return Part(
        name=name,
        layout=layout,
        paths=paths,
        stroke=stroke,
        process=process,
        form=form,
        seed=seed,
        tolerance=tolerance,
        has_choices=bool(lace or layout.members_laces) or any(each.is_auto_by_default for each in layout.basic_layouts),
        questions=dict(sections.layout.reading.questions),
    )


def _stand_in(layout: Section) -> Layout:
    """A square in place of a faulty layout of polygons, so that the other sections' mistakes show too."""
    for key, schema in section_keys("layout").items():
        if (schema.get("x-made-of-polygons") or key == "within") and layout.has(key):
            return Tiled((regular_tile("", 4, 1.0),))
    raise Stop


def _refuse_excess(workload: Workload, top: Section, sections: _Sections) -> None:
    """Stop at the key that most likely made the design too large, if it is."""
    excess = limits.excess(workload)
    if excess is None:
        return
    homes = {limits.Home.TOP: top, limits.Home.LAYOUT: sections.layout, limits.Home.PATHS: sections.paths}
    written = [suspect for suspect in excess.suspects if suspect.key in homes[suspect.home].data]
    if not written:  # a form's size alone can be the cause
        raise sections.form.stop("", excess.message)
    likeliest = written[0]
    raise homes[likeliest.home].stop(likeliest.key, excess.message)


def _unused_sections(top: Section) -> list[Problem]:
    """A section that every part replaces is worth a note, and is a mistake if --set aimed at it."""
    document = top.reading.document
    notes = []
    for key in section_names():
        path = (key,)
        if key not in top.data or path in top.reading.used:
            continue
        has_anchor = "&" in document.keys[path].source  # then it is there to be referred to
        if _is_set_from_outside(key, document):
            top.fail(key, f"has no effect when every part has its own; set parts.NAME.{key} instead")
        elif not has_anchor:
            notes.append(document.problem(path, "note: has no effect, since every part has its own"))
    return notes


def _is_set_from_outside(section: str, document: Document) -> bool:
    places = [place for path, place in document.values.items() if path[0] == section]
    return any(place.file != document.file for place in places)
