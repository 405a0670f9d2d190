"""The teacher's view of the day's pieces. Removing one only moves its row to another table; its folder stays."""

from __future__ import annotations

import base64
import io
from pathlib import Path
from typing import Any

from PIL import Image

from cpipe import api
from cpipe.api.table_files import move_rows, rows_of
from cpipe.errors import UsageError
from cpipe.web.archives import zipped
from cpipe.web.kiosk.keeping import TABLE_NAME, locked
from cpipe.web.studio import folder_name

REMOVED_TABLE_NAME = "removed.csv"
THUMBNAIL_PIXELS = 280


class TeacherView:
    """The pieces that were kept in `out` from the design file at `design`."""

    def __init__(self, design: Path, out: Path) -> None:
        self.design = design
        self.out = out
        self.kept = out / TABLE_NAME
        self.removed = out / REMOVED_TABLE_NAME

    def answer(self, action: str, number: str) -> dict[str, Any] | bytes:
        """A ZIP for "download". The pieces for "list", or after "remove" or "restore" of the one with `number`."""
        if action == "download":
            return self._download()
        if action == "remove":
            self._move(number, self.kept, self.removed)
        elif action == "restore":
            self._move(number, self.removed, self.kept)
        elif action != "list":
            raise UsageError("the teacher's view can only list, remove, restore or download")
        return {"kept": self._pieces(self.kept), "removed": self._pieces(self.removed)}

    def _move(self, number: str, source: Path, destination: Path) -> None:
        if not number:
            raise UsageError(f"this piece has no number; give it one in {source.name}")
        with locked(self.out):
            move_rows(source, destination, column="number", cell=number)

    def _pieces(self, table: Path) -> list[dict[str, str]]:
        pieces = []
        for row in rows_of(table):
            number = row.get("number", "")
            pieces.append({"number": number, "name": row.get("name", ""), "picture": self._thumbnail(number)})
        return sorted(pieces, key=lambda piece: (len(piece["number"]), piece["number"]))

    def _thumbnail(self, number: str) -> str:
        """The preview in the piece's folder, as a data URL. Empty if there is none."""
        if not number.isdecimal():
            return ""
        start = folder_name(int(number), name="")
        previews = [*self.out.glob(f"{start}/*preview.png"), *self.out.glob(f"{start}-*/*preview.png")]
        if not previews:
            return ""
        stream = io.BytesIO()
        try:
            with Image.open(min(previews)) as image:
                image.thumbnail((THUMBNAIL_PIXELS, THUMBNAIL_PIXELS))
                image.convert("RGB").save(stream, "JPEG", quality=90)
        except OSError:
            return ""  # the piece is still listed, and is built from its row
        return "data:image/jpeg;base64," + base64.b64encode(stream.getvalue()).decode("ascii")

    def _download(self) -> bytes:
        """A ZIP of exactly the files that `cpipe build --table` would write."""
        if not rows_of(self.kept):
            raise UsageError("no piece is kept yet, so there is nothing to download")
        files = api.check(api.load(self.design, table=self.kept)).files
        return zipped({file.path: file.data for file in files})
