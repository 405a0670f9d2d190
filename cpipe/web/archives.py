"""A build's files as one ZIP, for the page to download."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Mapping

ZIP_PERMISSIONS = 0o644 << 16  # rw-r--r--, in the bits where ZIP keeps a Unix mode
FASTEST_COMPRESSION = 1


def zipped(contents: Mapping[str, bytes]) -> bytes:
    """A ZIP that holds each of the contents under its path, in order."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for path, data in contents.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = ZIP_PERMISSIONS
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED, compresslevel=FASTEST_COMPRESSION)
    return stream.getvalue()
