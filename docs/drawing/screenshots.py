"""Screenshots of the pages that `cpipe serve` shows, taken by Chromium."""

from __future__ import annotations

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

WINDOW = "1400,860"  # pixels
WAIT = 10_000  # milliseconds of the page's own clock, which stands still while it waits for the server
TIMEOUT = 120  # seconds
CPIPE = (sys.executable, "-m", "cpipe")


def screenshot(example: str, *options: str, route: str = "") -> Image.Image:
    """The page at `route`, while `cpipe serve` runs with `options` on a copy of the example."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([*CPIPE, "new", example, "--from", example], cwd=folder, check=True, capture_output=True)
        serve = [*CPIPE, "serve", f"{example}.yaml", "--no-browser", "--port", "0", *options]
        with subprocess.Popen(serve, cwd=folder, stderr=subprocess.PIPE, text=True) as server:
            try:
                return _photographed(_address(server) + route, Path(folder))
            finally:
                server.terminate()


def _address(server: subprocess.Popen[str]) -> str:
    for line in server.stderr or ():
        if address := re.search(r"http://127\.0\.0\.1:\d+", line):
            return f"{address[0]}/"
    raise RuntimeError("cpipe serve stopped before it gave its address")


def _photographed(address: str, folder: Path) -> Image.Image:
    file = folder / "screenshot.png"
    command = [
        "chromium",
        "--headless",
        "--no-sandbox",  # which cannot start in a container; only cpipe's own page is opened
        "--hide-scrollbars",
        "--disable-background-networking",
        f"--user-data-dir={folder / 'profile'}",
        f"--window-size={WINDOW}",
        f"--virtual-time-budget={WAIT}",
        f"--screenshot={file}",
        address,
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=TIMEOUT)
    return Image.open(file).convert("RGB")
