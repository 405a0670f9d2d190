"""`make docs`: the gallery, the design reference and the samplers' comparison, with their pictures."""

import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from PIL import Image, ImageDraw

import cpipe
from cpipe.api.starters import example_summary, example_text
from cpipe.common import resources
from cpipe.emit.pictures.captions import font
from cpipe.paths import Region, central_paths
from cpipe.processes.kinds import FLAT_PROCESSES
from cpipe.reading.yaml.schema import resolved
from docs.labelled_picture import labelled_picture
from docs.specimen import specimen

DOCS = Path(__file__).parent
NOTICE = "<!-- Written by `make docs`. -->"
SAMPLED = np.array([0.15, 1.0])


def gallery() -> str:
    page = [
        NOTICE,
        "# Gallery",
        "The files in `designs/`: every piece of the paper, and more. "
        "The paper's figures were not available, so the compositions "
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
        if key not in ("layout", "paths", "stroke", "target") or "$ref" not in given:
            yield from _rows(inner, f"{prefix}{key}.")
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
        **{name: resources.schema()["$defs"][name] for name in ("layout", "paths", "stroke", "target")},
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


def save(picture: bytes, name: str, longest: int) -> None:
    image = Image.open(io.BytesIO(picture))
    image.thumbnail((longest, longest), Image.Resampling.LANCZOS)
    image.save(DOCS / "images" / f"{name}.jpg", quality=80, optimize=True)


def main() -> None:
    for name, text in pages().items():
        (DOCS / name).write_text(text)
    labelled_picture().save(DOCS / "images" / "words.png", optimize=True)
    specimen().save(DOCS / "images" / "specimen.png", optimize=True)
    samplers_picture().save(DOCS / "images" / "samplers.png", optimize=True)
    for name, path in resources.examples().items():
        result = cpipe.check(path)
        save(result.picture(1200), name, 480)
        if name == "wall_piece":
            save(result.picture(2400), "cover", 1400)


if __name__ == "__main__":
    main()
