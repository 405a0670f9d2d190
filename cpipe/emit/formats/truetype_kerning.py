"""The typeface's kerning as a font's GPOS table."""

from __future__ import annotations

from typing import Any

import numpy as np
from fontTools import unicodedata
from fontTools.otlLib import builder
from fontTools.ttLib import TTFont, newTable
from fontTools.ttLib.tables import otTables

from cpipe.common.arrays import Floats
from cpipe.layouts.text import lettering

# Programs set each script's run by itself, so a pair from two scripts needs no entry.
SCRIPTS = ("Latn", "Grek", "Cyrl")
COMMON = "Zyyy"  # punctuation, which joins any run
CLASSES_IN_A_SUBTABLE = 64  # keeps each far inside the 64 kB that its offsets can reach
GPOS_VERSION = 0x00010000
NO_REQUIRED_FEATURE = 0xFFFF


def add_kerning(font: TTFont, glyph_names: dict[str, str], units: int) -> None:
    """Kern the font as lettering is kerned. `units` is the font units to one of the typeface's."""
    script_of = {character: unicodedata.script(character) for character in glyph_names}
    glyph_ids = font.getReverseGlyphMap()
    subtables = []
    for script in SCRIPTS:
        lefts = [character for character in glyph_names if script_of[character] == script]
        rights = [character for character in glyph_names if script_of[character] in (script, COMMON)]
        shifts = lettering.kerning_table(lefts, rights) * units
        left_classes, shifts = _classes([glyph_names[left] for left in lefts], shifts)
        right_names = [glyph_names[right] for right in rights]
        for start in range(0, len(left_classes), CLASSES_IN_A_SUBTABLE):
            rows = slice(start, start + CLASSES_IN_A_SUBTABLE)
            subtables.append(_subtable(left_classes[rows], right_names, shifts[rows], glyph_ids))
    font["GPOS"] = _table(builder.buildLookup(subtables, table="GPOS", extension=True))


def _classes(names: list[str], rows: Floats) -> tuple[list[tuple[str, ...]], Floats]:
    """The names grouped by equal rows, and one row for each group."""
    groups: dict[tuple[float, ...], list[str]] = {}
    for name, row in zip(names, rows.tolist(), strict=True):
        groups.setdefault(tuple(row), []).append(name)
    return [tuple(group) for group in groups.values()], np.array(list(groups))


def _subtable(left_classes: list[tuple[str, ...]], rights: list[str], shifts: Floats, glyph_ids: dict[str, int]) -> Any:
    """`shifts` has shape (left classes, rights), in font units."""
    right_classes, columns = _classes(rights, shifts.T)
    values = {shift: builder.buildValue({"XAdvance": int(shift)}) for shift in np.unique(shifts).tolist()}
    pairs = {}
    for right_class, column in zip(right_classes, columns.tolist(), strict=True):
        for left_class, shift in zip(left_classes, column, strict=True):
            pairs[left_class, right_class] = (values[shift], None)
    return builder.buildPairPosClassesSubtable(pairs, glyph_ids)


def _table(lookup: Any) -> Any:
    """A table whose one feature, `kern`, applies the lookup in every script."""
    feature = _node("Feature", FeatureParams=None, LookupListIndex=[0])
    language = _node("DefaultLangSys", LookupOrder=None, ReqFeatureIndex=NO_REQUIRED_FEATURE, FeatureIndex=[0])
    script = _node("Script", DefaultLangSys=language, LangSysRecord=[])
    tags = sorted(["DFLT", *(code.lower() for code in SCRIPTS)])
    script_records = [_node("ScriptRecord", ScriptTag=tag, Script=script) for tag in tags]
    feature_record = _node("FeatureRecord", FeatureTag="kern", Feature=feature)
    table = newTable("GPOS")
    table.table = _node(
        "GPOS",
        Version=GPOS_VERSION,
        ScriptList=_node("ScriptList", ScriptRecord=script_records),
        FeatureList=_node("FeatureList", FeatureRecord=[feature_record]),
        LookupList=_node("LookupList", Lookup=[lookup]),
    )
    return table


def _node(kind: str, **fields: Any) -> Any:
    """One of OpenType's structures, with its fields named as the standard names them."""
    node = getattr(otTables, kind)()
    vars(node).update(fields)
    return node
