"""`python -m tests.first_guesses FOLDER [FIRST LAST]` builds first guesses, and draws them on contact sheets."""

import json
import sys
import time
from pathlib import Path

from PIL import Image, ImageDraw

import cpipe
from cpipe.emit.pictures.previews import flat_preview
from cpipe.fabricate.openness import openness
from tests.first_guesses.designs import ROOT, first_guess

PICTURE = 230  # pixels
CAPTION = 26
COLUMNS = 8
ROWS = 5
LEAST_OPEN = 0.5
MOST_OPEN = 0.8


def caption_of(number, design):
    layout = design["layout"]
    within = layout.get("within", {})
    if "vertices" in within:
        within = {"shape": "sitting cat", "height": max(y for _, y in within["vertices"])}
    outline = layout.get("size") or [Path(str(value)).stem for value in within.values()]
    words = [number, *outline, layout.get("tiling", ""), layout.get("detail", "")]
    return " ".join(str(word) for word in words if word != "")


def main(folder, first=0, last=200):
    folder.mkdir(parents=True, exist_ok=True)
    pictures = []
    verdicts = []  # of the cut and printed ones
    refused = 0
    reading_time = building_time = 0.0
    for number in range(first, last):
        data = first_guess(number)
        caption = caption_of(number, data)
        target = " ".join(str(value) for value in data["target"].values())
        started = time.process_time()
        try:
            design = cpipe.loads(json.dumps(data), folder=ROOT)
        except cpipe.DesignError as error:
            print(f"{caption}, {target}: refused: {error.problems[0].message[:70]}")
            refused += 1
            continue
        loaded = time.process_time()
        (job,) = cpipe.check(design).jobs
        reading_time += loaded - started
        building_time += time.process_time() - loaded

        share = openness(job)
        codes = " ".join(finding.code for finding in job.findings)
        is_good = not codes
        if job.process.strokes_must_hold:
            is_good = is_good and LEAST_OPEN <= share <= MOST_OPEN
            verdicts.append(is_good)
        if not is_good:
            print(f"{caption}, {target}: {share:.1%} open {codes}")
        picture, _ = flat_preview(job, design, PICTURE)
        pictures.append((picture, f"{caption}\n{target} {share:.0%} {codes}", is_good))

    for start in range(0, len(pictures), COLUMNS * ROWS):
        contact_sheet(pictures[start : start + COLUMNS * ROWS]).save(folder / f"sheet-{first + start:03}.png")
    print(f"{sum(verdicts)} of {len(verdicts)} cut or printed are 50 to 80 % open with no finding; {refused} refused")
    print(f"CPU: {reading_time:.1f} s to read and choose, {building_time:.1f} s to build")


def contact_sheet(pictures):
    sheet = Image.new("RGB", (COLUMNS * PICTURE, ROWS * (PICTURE + CAPTION)), "white")
    pen = ImageDraw.Draw(sheet)
    for index, (picture, caption, is_good) in enumerate(pictures):
        row, column = divmod(index, COLUMNS)
        left, top = column * PICTURE, row * (PICTURE + CAPTION)
        sheet.paste(picture, (left, top))
        pen.text((left + 2, top + PICTURE), caption, fill="black" if is_good else "red", spacing=1)
    return sheet


if __name__ == "__main__":
    main(Path(sys.argv[1]), *map(int, sys.argv[2:]))
