"""The placed centre lines as plain data, for `cpipe paths`."""

from __future__ import annotations

from itertools import islice
from typing import Any

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.layouts.model import Cell, Drawing
from cpipe.paths.rows import Rows, rows_at, stackable_groups, stacked, stacked_maps
from cpipe.paths.stack import Maps, Stack, times

DECIMALS = 10  # of a millimetre, which hides the noise in a float's last digits


def part_data(name: str, drawing: Drawing) -> dict[str, Any]:
    """Each cell's region and paths where they lie in the part, in millimetres, ready for JSON."""
    cells = [cell for layer in drawing.layers for cell in layer.cells]
    data: dict[int, dict[str, Any]] = {}
    for numbers in stackable_groups([cell.motif.region for cell in cells]):
        group = [cells[number] for number in numbers]
        data.update(zip(numbers, _stackable_data(group, drawing), strict=True))
    return {"name": name, "cells": [data[number] for number in range(len(cells))]}


def _stackable_data(cells: list[Cell], drawing: Drawing) -> list[dict[str, Any]]:
    """The data of cells whose regions have equally many rows, which are all placed at once."""
    placements = stacked_maps([cell.placement for cell in cells])
    matrices = np.moveaxis(placements.matrix, -1, 0)
    inverses = np.linalg.inv(matrices)
    stretches = np.linalg.norm(matrices, ord=2, axis=(1, 2))
    back = np.moveaxis(inverses, 0, -1)
    unplacing = Maps(matrix=back, shift=times(-back, placements.shift))
    rows = _with_unit_normals(stacked([cell.motif.region for cell in cells]).pulled_back(unplacing))

    data = []
    for number, cell in enumerate(cells):
        objectives = cell.motif.objectives @ inverses[number] * stretches[number]
        paths = _paths(cell, objectives, drawing)
        data.append({"vertices": _listed(cell.vertices), **_constraints(rows_at(rows, number)), "paths": paths})
    return data


def _with_unit_normals(rows: Stack) -> Stack:
    """Each linear row scaled so that its normal has length 1."""
    lengths = np.linalg.norm(rows.A, axis=1)
    lengths[rows.linear :] = 1
    lengths[lengths == 0] = 1
    return rows.divided(lengths)


def _paths(cell: Cell, objectives: Floats, drawing: Drawing) -> list[dict[str, Any]]:
    curves = drawing.curves[cell.motif]
    points = iter(_listed(cell.placement(np.concatenate(curves))))
    return [
        {"objective": objective, "points": list(islice(points, len(curve)))}
        for objective, curve in zip(objectives.tolist(), curves, strict=True)
    ]


def _constraints(rows: Rows) -> dict[str, Any]:
    linear = slice(rows.linear)
    curved = slice(rows.linear, None)
    data = {"A": rows.A[linear].tolist(), "b": rows.b[linear].tolist()}
    if (rows.weights[linear] != 1).any():
        data["weight"] = rows.weights[linear].tolist()
    if len(rows.roots):
        quadratics = zip(rows.roots, rows.A[curved], rows.b[curved], rows.weights[curved], strict=True)
        data["quadratic"] = [
            {"Q": (root.T @ root).tolist(), "a": a.tolist(), "b": b, "weight": weight}
            for root, a, b, weight in quadratics
        ]
    return data


def _listed(points: Floats) -> Any:
    rounded = np.round(points, DECIMALS) + 0.0  # adding zero turns -0.0 into 0.0
    return rounded.tolist()
