"""What the page can ask for about one design. The only files that it touches are in its folder, and its outputs."""

from __future__ import annotations

import base64
import binascii
import json
import re
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cpipe import api
from cpipe.api.design_files import Conflict as Conflict
from cpipe.api.design_files import DesignFile, file_signature
from cpipe.api.drafts import draft_of
from cpipe.api.starters import mentions
from cpipe.errors import OutputError, UsageError
from cpipe.web import controls, folder, gallery, plain_words
from cpipe.web.activity import Activity
from cpipe.web.activity import Superseded as Superseded
from cpipe.web.archives import zipped
from cpipe.web.controls.wording import with_option_labels

LONGEST_VISITOR_NAME = 60  # characters; it goes into a folder's name
DRAFT_VIEW = "draft"
LEADING_NUMBER = re.compile(r"\d{1,9}")


@dataclass(frozen=True)
class Shown:
    """A result, with what it was made from: the text, and `file_signature` each of the files that the text names."""

    text: str
    stamps: list[tuple[int, ...]]
    result: api.Result


class Studio:
    """One design, open in any number of pages. `text` is always the design as a page has it, saved or not.

    A draft, such as an example, has no file yet: `file` only gives it a name and a folder.
    `stand_ins` are the contents of the files that it names, by name.
    """

    def __init__(
        self,
        file: Path,
        kiosk: bool,
        out: Path | None,
        *,
        is_draft: bool = False,
        stand_ins: Mapping[str, bytes] | None = None,
        activity: Activity | None = None,
    ) -> None:
        self.file = DesignFile(file, stand_ins or {})
        self.folder = file.parent
        self.kiosk = kiosk
        self.is_draft = is_draft
        self.out = out or api.OUTPUTS / f"{api.safe_name(self.file.design_name)}-kiosk"
        self._activity = activity or Activity()
        self._writing = threading.Lock()
        self._last_shown: Shown | None = None

    def read(self) -> dict[str, Any]:
        """The file as it is on disk, with the version that `save` wants back."""
        self._refuse_draft()
        text, version = self.file.read()
        return {"name": self.file.path.name, "version": version, "text": text, "kiosk": self.kiosk}

    def examples(self) -> dict[str, Any]:
        """The text of each example, by name."""
        return gallery.texts(self.folder)

    def controls(self, text: str, part: int) -> dict[str, Any]:
        """The parts, and the controls of one. This only reads the design, so it is quick however slow the build."""
        design = self.file.load_draft(text)
        part = min(max(part, 0), len(design.parts) - 1)
        return {
            "parts": [each.name for each in design.parts],
            "part": part,
            "controls": with_option_labels(controls.controls(text, design, part, load=self.file.load_draft)),
        }

    def draw(self, text: str, part: int, view: str, page: str) -> dict[str, Any]:
        """A view of one part, with the notes and findings. Raises Superseded if `page` asks again first.

        The view "draft" is a quick likeness, with nothing else. It is never kept, so no file can be made from it.
        """
        if view == DRAFT_VIEW:
            return self._likeness(text, part, page)
        with self._activity.newest(page) as progress:
            result = self._result_to_show(text, progress)
            progress("drawing")
            names = [job.part.name for job in result.jobs]
            part = min(max(part, 0), len(names) - 1)
            preview = result.preview(part, view)
        return {
            "parts": names,
            "part": part,
            "views": preview.choices,
            "view": preview.view,
            "drawn": preview.drawn,
            "shape": controls.shape_key(result.design, names[part]),
            "summary": result.figures(part),
            "notes": [str(note) for note in result.notes],
            **plain_words.findings_and_offers(result),
        }

    def show(self, text: str, part: int, view: str, page: str) -> dict[str, Any]:
        """`draw` and `controls` in one answer, with the notes and findings as lines of text."""
        drawing = self.draw(text, part, view, page)
        lines = [*drawing.pop("notes"), *(finding["located"] for finding in drawing["findings"])]
        return drawing | self.controls(text, part) | {"findings": lines}

    def turn(self, text: str, part: int, control: str, value: str) -> dict[str, Any]:
        """The text with one control set to a new value."""
        return {"text": _edited(self.file, text, controls.turned, max(part, 0), control, value)}

    def cure(self, text: str, settings: dict[str, str]) -> dict[str, Any]:
        """The text with a finding's cure written into it."""
        as_typed = {key: str(value) for key, value in settings.items()}
        return {"text": _edited(self.file, text, controls.with_settings, as_typed)}

    def drop(self, text: str, part: int, control: str, name: str, data: str) -> dict[str, Any]:
        """Save a file, given in base 64, beside the design; and give the text that uses it, and its name there.

        With `control` empty, the file's kind decides its use. A file that cannot be used is not kept.
        """
        self._refuse_kiosk()
        try:
            contents = base64.b64decode(data, validate=True)
        except (binascii.Error, ValueError):
            raise UsageError("the file did not arrive whole; choose it again") from None
        with self._writing:
            name = folder.name_for(self.folder, name, contents, taken=self.file.stand_ins)
            with folder.added_unless_failing(self.folder, name, contents):
                edited = _edited(self.file, text, controls.with_file, max(part, 0), name, control or None)
                self.file.load_draft(edited)  # refuses a file that cannot be read
        return {"text": edited, "name": name}

    def save(self, text: str, version: str, overwrite: bool) -> dict[str, Any]:
        """Write the design file. Without `overwrite`, raises Conflict if it is no longer at `version`."""
        self._refuse_kiosk()
        self._refuse_draft()
        with self._writing:
            new_version = self.file.save(text, replacing=None if overwrite else version)
        return {"version": new_version}

    def save_as(self, text: str, name: str) -> dict[str, Any]:
        """Write a new design in the folder, with the example's files that it uses. Answers as `read` does."""
        self._refuse_kiosk()
        brought = {file: data for file, data in self.file.stand_ins.items() if mentions(text, file)}
        with self._writing:
            path = folder.add_design(self.folder, name, text, brought)
        saved_text, version = DesignFile(path).read()
        return {"name": path.name, "version": version, "text": saved_text, "brought": list(brought)}

    def download(self, text: str) -> bytes:
        """A ZIP of exactly the files that `cpipe build` would write."""
        with self._activity.downloading() as progress:
            files = api.check(self.file.load_draft(text), progress=progress).files
        return zipped({file.path: file.data for file in files})

    def keep(self, text: str, name: str) -> dict[str, Any]:
        """Build into the next numbered folder, with the visitor's name, if any, as the title."""
        name = name.strip()[:LONGEST_VISITOR_NAME]
        settings = {"title": json.dumps(name)} if name else {}
        result = api.check(self.file.load_draft(text, settings))
        _ = result.files  # made before the lock is taken
        with self._writing:
            number = next_number(self.out)
            folder = result.write(self.out / folder_name(number, name))
        return {"number": number, "folder": str(folder)}

    def _likeness(self, text: str, part: int, page: str) -> dict[str, Any]:
        with self._activity.newest(page):  # which stops the page's older drawing at its next step
            design = self.file.load_draft(text)
            part = min(max(part, 0), len(design.parts) - 1)
            drawn = draft_of(design, part)
        return {"part": part, "drawn": drawn, "shape": controls.shape_key(design, design.parts[part].name)}

    def _refuse_kiosk(self) -> None:
        if self.kiosk:
            raise UsageError("the kiosk does not change the design file")

    def _refuse_draft(self) -> None:
        if self.is_draft:
            raise UsageError('this design has no file yet; give it one with "Save as"')

    def _result_to_show(self, text: str, progress: Callable[[str], None]) -> api.Result:
        """Another view or part of the same text and files needs no new work."""
        shown = self._last_shown  # read once, since another thread may replace it
        if shown and shown.text == text and shown.stamps == _stamps(shown.result.design):
            return shown.result
        design = self.file.load_draft(text)
        stamps = _stamps(design)
        result = api.check(design, progress=progress)
        self._last_shown = Shown(text, stamps, result)
        return result


def _edited(file: DesignFile, text: str, edit: Callable[..., str], *arguments: object) -> str:
    """The text after one of the controls' edits, which take the text and its design before their own `arguments`."""
    design = file.load_draft(text)
    with plain_words.plain_refusals():
        return controls.edited_as_written(text, lambda tidied: edit(tidied, design, *arguments, load=file.load_draft))


def _stamps(design: api.Design) -> list[tuple[int, ...]]:
    return [file_signature(path) for path in design.source_paths]


def folder_name(number: int, name: str) -> str:
    """What a kept piece's folder is called, such as 007-Ada. `name` may be empty."""
    if not name:
        return f"{number:03}"
    return f"{number:03}-{api.safe_name(name)}"


def next_number(parent: Path) -> int:
    """One more than the highest number that starts a name in `parent`."""
    try:
        entries = list(parent.iterdir()) if parent.exists() else []
    except OSError as error:
        raise OutputError(f"{parent}: cannot read it: {error.strerror}; choose another --out") from error
    matches = [LEADING_NUMBER.match(entry.name) for entry in entries]
    taken = [int(match[0]) for match in matches if match]
    return max(taken, default=0) + 1
