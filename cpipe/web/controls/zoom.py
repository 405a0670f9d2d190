"""Which changes to a design make the preview show the whole piece again."""

from __future__ import annotations

import hashlib

from cpipe.design.model import Design
from cpipe.reading.yaml.schema import FORM_KEY, PARTS_KEY, RESIZE_KEY


def shape_key(design: Design, part_name: str) -> str:
    """A hash of the settings that give a part its outline and size. While it stays the same, so does the zoom."""
    part = design.record[PARTS_KEY][part_name]
    settings = [_without_strokes(part["layout"]), part["target"].get("blank"), design.record.get(RESIZE_KEY)]
    settings.append(part.get(FORM_KEY))
    return hashlib.sha256(ascii(settings).encode()).hexdigest()


def _without_strokes(record: object) -> object:
    """A layout's record, without the `paths` and `stroke` of any member."""
    if isinstance(record, list):
        return [_without_strokes(item) for item in record]
    if isinstance(record, dict):
        return {key: _without_strokes(value) for key, value in record.items() if key not in ("paths", "stroke")}
    return record
