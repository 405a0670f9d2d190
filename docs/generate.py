"""`make docs`: writes the generated pages, and draws every picture. docs/pictures.md describes it."""

import argparse
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from PIL import Image, ImageDraw

import cpipe
from cpipe.api.animation import frames_of, write_gif
from cpipe.api.starters import STARTER, example_summary, example_text
from cpipe.common import resources
from cpipe.emit.pictures.captions import font
from cpipe.paths import Region, central_paths
from cpipe.processes.kinds import FLAT_PROCESSES
from cpipe.reading.yaml.schema import resolved
from docs.drawing import laser_figures
from docs.drawing.page_pictures import LONE_PICTURE, finished_piece, lit_piece, page_pictures
from docs.drawing.screenshots import screenshot
from docs.labelled_picture import labelled_picture
from docs.specimen import specimen

DOCS = Path(__file__).parent
NOTICE = "<!-- Written by `make docs`. -->"
SECTIONS = ("form", "layout", "paths", "stroke", "target")
SAMPLED = np.array([0.15, 1.0])
GALLERY_PICTURE = 480  # pixels
COVER_PICTURE = 1400
ANIMATION = 360
JPEG_QUALITY = 80
SHOWN_LIT = ("pendant_lamp", "tea_light", "lantern")  # examples whose picture has a light in it

Picture = Image.Image | list[Image.Image]  # a still, or the frames of an animation


def gallery() -> str:
    page = [
        NOTICE,
        "# Gallery",
        "The files in `designs/`: every piece of the [article](../README.md#credit), and more. "
        "The article's figures were not available, so the compositions "
        "are this project's own, and the pictures are renderings. `cpipe new NAME --from EXAMPLE` starts from one.",
    ]
    for name, path in resources.examples().items():
        source = example_text(path).partition("\n")[2]
        picture = f'<img src="images/{name}.jpg" width="360" alt="{name}">'
        page += [
            f"## {name}",
            example_summary(path),
            f"<table><tr><td>{picture}</td><td>\n\n```yaml\n{source}```\n\n</td></tr></table>",
        ]
    return "\n\n".join(page) + "\n"


def _rows(schema: dict[str, Any], prefix: str = "") -> Iterator[str]:
    for key, given in schema.get("properties", {}).items():
        inner = resolved(given)
        names = [
            name for name in inner.get("anyOf", [inner])[0].get("enum", []) if name not in inner.get("x-aliases", {})
        ]
        forms = [", ".join(f"`{name}`" for name in names) or inner.get("x-kind", "")]
        forms += ["list" * ("items" in inner), "keys" * ("additionalProperties" in inner)]
        yield f"| `{prefix}{key}` | {' or '.join(filter(None, forms))} | {inner['description']} |"
        if key not in SECTIONS or "$ref" not in given:
            yield from _rows(inner, f"{prefix}{key}.")
            if not inner.get("x-one-or-list"):
                yield from _rows(resolved(inner.get("items", {})), f"{prefix}{key}[].")


def reference() -> str:
    page = [
        NOTICE,
        "# Design reference",
        "Every key, from `schemas/design.schema.json`. "
        "[Writing designs](writing-designs.md) says how values may be typed.",
    ]
    sections = {
        "Top level": resources.schema(),
        **{name: resources.schema()["$defs"][name] for name in SECTIONS},
    }
    for title, schema in sections.items():
        page += [
            f"## {title}",
            schema["description"],
            "\n".join(["| Key | Takes | Meaning |", "|---|---|---|", *_rows(schema)]),
        ]
    rows = [
        f"| `{name}` | {', '.join(p.default_formats)} | {', '.join(p.other_formats)} "
        f"| {p.default_width:g} mm | {p.default_gap:g} mm |"
        for name, p in FLAT_PROCESSES.items()
    ]
    return "\n\n".join(
        [
            *page,
            "## Defaults by process",
            "\n".join(["| Process | Formats | On request | `width` | `min_gap` |", "|---|---|---|---|---|", *rows]),
            "For `router`, the default `min_gap` is 1.05 bits, and `width` rises with the bit and the board. "
            "For `laser-cut`, the default `width` rises to two thirds of the sheet's thickness, "
            "and the default `min_gap` to the kerf plus 0.6 mm. "
            "In 3D the formats are stl and 3mf, the default `min_gap` is 3 mm, "
            "and the default `width` rises to 2 % of a solid's size or 1.15 % of a flower's. "
            "A value that you set is used as it is.\n",
        ]
    )


def sampled() -> dict[str, np.ndarray]:
    square = Region.of([[1, 0], [-1, 0], [0, 1], [0, -1]], np.ones(4))
    return {name: central_paths(square, [SAMPLED], 1e-3, name)[0] for name in ("midpoint", "curvature", "chord")}


def mathematics() -> str:
    """The page with its table of samplers measured afresh, against the square's closed form."""
    mu = np.geomspace(1e4, 1e-8, 20_000)[:, None]
    truth = shapely.points(SAMPLED / (mu + np.hypot(mu, SAMPLED)))
    rows = [
        f"| `{name}` | {len(path)} | {np.mean(np.linalg.norm(path, axis=1) < 0.25):.0%} | "
        f"{shapely.distance(truth, shapely.LineString(path)).max():.5f} |\n"
        for name, path in sampled().items()
    ]
    return re.sub(
        r"(\| Sampler .*\n.*\n)(?:\|.*\n)*", lambda head: head[1] + "".join(rows), (DOCS / "mathematics.md").read_text()
    )


def pages() -> dict[str, str]:
    return {"gallery.md": gallery(), "reference.md": reference(), "mathematics.md": mathematics()}


def samplers_picture() -> Image.Image:
    image = Image.new("RGB", (2700, 1000), "#fbf8ef")
    pen = ImageDraw.Draw(image)
    for column, (name, path) in enumerate(sampled().items()):
        left = 900 * column + 60
        points = (path * [780, -780] + [left, 840]).tolist()
        pen.rectangle((left, 60, left + 780, 840), outline="#d5cab6", width=4)
        pen.line(points, "#17457e", 4)
        for point in points:
            pen.circle(point, 8, "#c2321f")
        pen.text((left + 390, 920), name, "#3a342c", font(54), "mm")
    return image.reduce(3)


def _example_picture(name: str, longest: int) -> Image.Image:
    draw = lit_piece if name in SHOWN_LIT else finished_piece
    return draw(cpipe.check(resources.examples()[name]), longest)


# The pictures in docs/figures/ that are drawn by code. Pages ask for the others in their own text.
FIGURES: dict[str, Callable[[], Picture]] = {
    "growth.gif": lambda: frames_of(cpipe.load(resources.examples()["heart"]), longest=ANIMATION),
    "cover.jpg": partial(_example_picture, "wall_piece", COVER_PICTURE),
    "starter.jpg": lambda: finished_piece(cpipe.check(cpipe.loads(STARTER)), LONE_PICTURE),
    "words.png": labelled_picture,
    "specimen.png": specimen,
    "samplers.png": samplers_picture,
    "kerf.png": laser_figures.kerf,
    "nesting.png": laser_figures.nesting,
    "seams.png": laser_figures.seams,
    "keys.png": laser_figures.keys,
    "page.png": partial(screenshot, "heart"),
    "explore.png": partial(screenshot, "heart", route="explore.html"),
    "kiosk.png": partial(screenshot, "backpack_tag", "--kiosk"),
}


def pictures() -> dict[str, Callable[[], Picture]]:
    """The function that draws each picture of the manual, by the picture's path from docs/."""
    found = {f"figures/{name}": draw for name, draw in FIGURES.items()}
    for page in sorted(DOCS.glob("*.md")):
        for name, picture in page_pictures(page.read_text(encoding="utf-8")).items():
            if f"figures/{name}" in found:
                raise ValueError(f"{page.name}: another picture is already called {name}")
            found[f"figures/{name}"] = picture.draw
    for name in resources.examples():
        found[f"images/{name}.jpg"] = partial(_example_picture, name, GALLERY_PICTURE)
    return found


def pictures_named(name: str) -> list[str]:
    """The paths of the pictures with this name, or of those that the page with this name shows."""
    for page in (DOCS / name, DOCS.parent / name):
        if page.suffix == ".md" and page.is_file():
            text = page.read_text(encoding="utf-8")
            return [path for path in pictures() if path in text]
    return [path for path in pictures() if Path(path).stem == Path(name).stem]


def save(image: Picture, path: Path) -> None:
    """Write a small file: a GIF, a JPEG, or a PNG of at most 256 colours."""
    if isinstance(image, list):
        write_gif(image, path)
    elif path.suffix == ".jpg":
        image.save(path, quality=JPEG_QUALITY, optimize=True)
    else:
        image.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1).save(path, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m docs.generate", description=__doc__)
    parser.add_argument("names", nargs="*", help="`tables`, pictures such as kerf, or pages such as laser.md")
    names = parser.parse_args().names

    if not names or "tables" in names:
        for name, text in pages().items():
            (DOCS / name).write_text(text, encoding="utf-8")

    drawers = pictures()
    wanted = [] if names else list(drawers)
    for name in names:
        paths = pictures_named(name)
        if not paths and name != "tables":
            parser.error(f"there is no picture, and no page with pictures, called {name}")
        wanted += paths
    for path in dict.fromkeys(wanted):
        print(path, flush=True)
        save(drawers[path](), DOCS / path)


if __name__ == "__main__":
    main()
