"""What makes a design's artwork: the objective and the two ends of every path.

`python -m tests.promises.artwork FOLDER` stores the catalogue's artwork for a release.
"""

import sys
from pathlib import Path

import numpy as np

import cpipe
from cpipe.common import resources


def artwork(design):
    """For each part, a row for each path: its unit objective, its start and its end, in millimetres."""
    parts = {}
    for part in cpipe.centre_lines(design)["parts"]:
        paths = [path for cell in part["cells"] for path in cell["paths"]]
        objectives = np.array([path["objective"] for path in paths])
        objectives /= np.linalg.norm(objectives, axis=1, keepdims=True)
        starts = [path["points"][0] for path in paths]
        ends = [path["points"][-1] for path in paths]
        parts[part["name"]] = np.hstack([objectives, starts, ends]).astype(np.float32)
    return parts


def store_catalogue(folder):
    """Each design is stored beside its artwork, so that the catalogue itself stays free to change."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, path in resources.examples().items():
        (folder / path.name).write_bytes(path.read_bytes())
        np.savez_compressed(folder / f"{name}.npz", **artwork(cpipe.load(path)))


if __name__ == "__main__":
    store_catalogue(Path(sys.argv[1]))
