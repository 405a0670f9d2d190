"""One folder, and a studio for each design or draft that a page has open in it."""

from __future__ import annotations

import hashlib
import os
from functools import lru_cache
from pathlib import Path
from typing import Any

from cpipe import api
from cpipe.api.design_files import MOST_FILE_BYTES
from cpipe.api.starters import STARTER
from cpipe.web import folder, gallery
from cpipe.web.activity import Activity
from cpipe.web.controls.machines import machines
from cpipe.web.studio import Studio

UNTITLED = "untitled"
OPEN_STUDIOS = 4  # each holds its last result, which may be large


class Workspace:
    """The folder of the design that is served, or else the current one. `first` is the studio that a page opens on."""

    def __init__(self, file: Path | None, *, kiosk: bool, out: Path | None) -> None:
        self._file = file
        self._folder = file.parent if file else Path()
        self._kiosk = kiosk
        self._out = out
        self._activity = Activity()
        self._open = lru_cache(maxsize=OPEN_STUDIOS)(self._new_studio)
        self.first = self._new_studio(file or self._folder / f"{UNTITLED}.yaml", is_draft=file is None)

    def studio(self, *, design: str | None, draft: str | None) -> Studio:
        """The studio for a design file in the folder, or for a draft by its name. A kiosk has only its own."""
        if self._kiosk:
            return self.first
        if draft is not None:
            stand_ins = tuple(gallery.stand_ins(self._folder, draft).items())
            return self._open(self._folder / f"{api.safe_name(draft)}.yaml", is_draft=True, stand_ins=stand_ins)
        if design is None or (self._file and design == self._file.name):
            return self.first
        return self._open(folder.design_path(self._folder, design), is_draft=False)

    def contents(self) -> dict[str, Any]:
        """What a page can open. By `id`, it tells this workspace from another that was served at the same address."""
        whole_path = self.first.file.path.absolute()
        return {
            "id": hashlib.sha256(os.fsencode(whole_path)).hexdigest(),
            "folder": str(whole_path.parent),
            "served": self._file.name if self._file else None,
            "designs": folder.designs(self._folder),
            "examples": gallery.cards(self._folder),
            "machines": [machine.as_json() for machine in machines().values()],
            "starter": STARTER,
            "mostFileBytes": MOST_FILE_BYTES,
        }

    def steps(self, page: str) -> dict[str, str]:
        """The steps that the page's drawing and the download have reached; empty for what is not under way."""
        return self._activity.steps(page)

    def _new_studio(self, file: Path, *, is_draft: bool, stand_ins: tuple[tuple[str, bytes], ...] = ()) -> Studio:
        return Studio(
            file,
            kiosk=self._kiosk,
            out=self._out,
            is_draft=is_draft,
            stand_ins=dict(stand_ins),
            activity=self._activity,
        )
