"""The pictures that a page asks for in its own text. docs/pictures.md gives the forms."""

from __future__ import annotations

import io
import re
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml
from PIL import Image, ImageOps

import cpipe
from cpipe.emit.pictures.overview import lit_part_picture
from docs.drawing.canvas import PALE, Canvas, side_by_side
from docs.drawing.laser_sheets import laser_sheets

DESIGNS = Path(__file__).parents[2] / "designs"
SAMPLES = Path(__file__).parents[1] / "samples"

# Pixels.
LONE_PICTURE = 400
ROW_WIDTH = 860
OVERSAMPLING = 2
MOST_PAGES = 4  # of a PDF, or sheets of a build

_DESIGN_OR_PICTURE = re.compile(
    r"""
      ^```yaml\n (?P<design>.*?) ^```\n
    | ^```\w*\n .*? ^```\n
    | (?:^<!--\ picture\s (?P<options>.*?) -->\s*)?  ^!\[[^\]]*\]\(figures/(?P<file>[\w.-]+)\)
    """,
    re.DOTALL | re.MULTILINE | re.VERBOSE,
)


@dataclass(frozen=True)
class PagePicture:
    """A picture of a design, or a row of pictures of its variations."""

    design: str  # as YAML
    view: str = "piece"
    compare: dict[str, dict[str, Any]] = field(default_factory=dict)  # settings by caption
    to_scale: bool = False
    findings: list[str] = field(default_factory=list)  # the codes that it is meant to show

    def draw(self) -> Image.Image:
        """Build the design and draw it."""
        if not self.compare:
            return VIEWS[self.view](self._built({}), LONE_PICTURE)
        results = [self._built(settings) for settings in self.compare.values()]
        sizes = [max(result.jobs[0].size) if self.to_scale else 1 for result in results]
        scale = min(ROW_WIDTH / sum(sizes), LONE_PICTURE / max(sizes))
        pictures = [VIEWS[self.view](result, round(scale * size)) for result, size in zip(results, sizes, strict=True)]
        return side_by_side(pictures, list(self.compare))

    def _built(self, settings: dict[str, Any]) -> cpipe.Result:
        result = cpipe.check(load_example(self.design, settings))
        codes = {str(finding.code) for finding in result.findings}
        if codes != set(self.findings):
            raise ValueError(f"with {settings}, the design's findings are {sorted(codes)}, not {self.findings}")
        return result


def load_example(text: str, settings: dict[str, Any] | None = None) -> cpipe.Design:
    """A design from the manual. The files that it names are in designs/ or docs/samples/."""
    samples = {path.name: path.read_bytes() for path in SAMPLES.iterdir()}
    return cpipe.loads(text, folder=DESIGNS, given=samples, settings=settings or {})


def page_pictures(page: str) -> dict[str, PagePicture]:
    """The pictures that a page's text asks for, by file name."""
    pictures = {}
    design = None
    design_end = None
    for match in _DESIGN_OR_PICTURE.finditer(page):
        if match["design"]:
            design = match["design"]
            design_end = match.end()
        elif match["options"]:
            pictures[match["file"]] = _with_options(design, yaml.safe_load(match["options"]))
        elif match["file"] and design and not page[design_end : match.start()].strip():
            pictures[match["file"]] = PagePicture(design)
    return pictures


def _with_options(design_above: str | None, options: dict[str, Any]) -> PagePicture:
    if "example" in options:
        name = options.pop("example")
        design = f"name: {name}\n" + (DESIGNS / f"{name}.yaml").read_text(encoding="utf-8")
    elif "design" in options:
        design = yaml.safe_dump(options.pop("design"), sort_keys=False)
    elif design_above:
        design = design_above
    else:
        raise ValueError(f"a picture needs `example`, `design` or a YAML block above it: {options}")
    return PagePicture(design, **options)


def finished_piece(result: cpipe.Result, longest: int) -> Image.Image:
    """cpipe's own picture of the design, at most `longest` pixels a side."""
    picture = Image.open(io.BytesIO(result.picture(OVERSAMPLING * longest)))
    picture.thumbnail((longest, longest), Image.Resampling.LANCZOS)
    return picture


def lit_piece(result: cpipe.Result, longest: int) -> Image.Image:
    """The first part with a light in it, in a square of `longest` pixels."""
    return lit_part_picture(result.jobs[0], OVERSAMPLING * longest).reduce(OVERSAMPLING)


def _sheets(result: cpipe.Result, longest: int) -> Image.Image:
    """The first sheets of a laser's job, each `longest` pixels wide."""
    pictures = []
    for sheet in laser_sheets(result)[:MOST_PAGES]:
        _, _, width, height = sheet.outline.bounds
        tall = round(longest * height / width)
        canvas = Canvas(longest, tall)
        sheet.draw(canvas.panel((1, 1, longest - 1, tall - 1), shows=sheet.outline.bounds))
        pictures.append(canvas.finished())
    return side_by_side(pictures)


def _pdf_pages(result: cpipe.Result, longest: int, name_ending: str) -> Image.Image:
    """The first pages of one of the build's PDF files, drawn by Poppler."""
    (pdf,) = [file for file in result.files if file.path.endswith(name_ending)]
    with tempfile.TemporaryDirectory() as folder:
        command = ["pdftoppm", "-png", "-l", str(MOST_PAGES), "-scale-to", str(OVERSAMPLING * longest), "-", "page"]
        subprocess.run(command, input=pdf.data, cwd=folder, check=True)
        pages = [Image.open(path).reduce(OVERSAMPLING) for path in sorted(Path(folder).iterdir())]
    return side_by_side([ImageOps.expand(page, 1, PALE) for page in pages])


VIEWS: dict[str, Callable[[cpipe.Result, int], Image.Image]] = {
    "piece": finished_piece,
    "lit": lit_piece,
    "sheets": _sheets,
    "guide": lambda result, longest: _pdf_pages(result, longest, "guide.pdf"),
    "template": lambda result, longest: _pdf_pages(result, longest, "-template.pdf"),
}
