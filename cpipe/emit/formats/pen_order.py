"""Lines joined and ordered so that a pen is seldom lifted. A line has shape (n, 2), in millimetres."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from cpipe.common.arrays import Floats
from cpipe.emit.formats.toolpaths import short_travel
from cpipe.geometry.plane.snapping import DECIMALS

MEETING_DECIMALS = 2  # ends that agree this far meet
UNTANGLING_PASSES = 3
UNTANGLING_REACH = 1500  # lines in the longest run that is tried backwards
LEAST_SAVING = 1e-6

Node = tuple[float, ...]
Step = tuple[Node, Floats | None]  # where it leads, and the line that it draws, unless the pen is up
ALOFT: Node = ()  # the node through which a lifted pen passes


def pen_order(lines: list[Floats], home: Floats) -> list[Floats]:
    """The same ink in the fewest lines, ordered for short travel from `home`."""
    ordered, _ = short_travel(_trails(lines), head=home, closed=False)
    return _untangled(ordered)


def _trails(lines: list[Floats]) -> list[Floats]:
    """Linking each node of odd degree to ALOFT gives Euler circuits, which are parted where they pass it."""
    exits: dict[Node, list[tuple[int, Step]]] = defaultdict(list)
    starts = _nodes([line[0] for line in lines])
    ends = _nodes([line[-1] for line in lines])
    for number, (line, start, end) in enumerate(zip(lines, starts, ends, strict=True)):
        exits[start].append((number, (end, line)))
        exits[end].append((number, (start, line[::-1])))
    odd = [node for node, own in exits.items() if len(own) % 2]
    for number, node in enumerate(odd, start=len(lines)):
        exits[node].append((number, (ALOFT, None)))
        exits[ALOFT].append((number, (node, None)))

    used: set[int] = set()
    runs: list[list[Floats]] = []
    for node in [ALOFT, *exits]:
        for drawn in _circuit(node, exits, used):
            if drawn is None:
                runs.append([])
            else:
                runs[-1].append(drawn[1:] if runs[-1] else drawn)
    return [_without_repeats(np.concatenate(run)) for run in runs if run]


def _nodes(points: list[Floats]) -> list[Node]:
    return [tuple(point) for point in np.round(points, MEETING_DECIMALS).tolist()]


def _without_repeats(line: Floats) -> Floats:
    """Cutting at a page's edge can leave two points that are the same once they are written."""
    rounded = np.round(line, DECIMALS)
    moves = np.diff(rounded, axis=0).any(axis=1)
    return np.asarray(line[np.concatenate([[True], moves])])


def _circuit(start: Node, exits: dict[Node, list[tuple[int, Step]]], used: set[int]) -> list[Floats | None]:
    """Hierholzer's walk over every unused line that `start` reaches. It begins with None, a lift."""
    stack: list[Step] = [(start, None)]
    backwards = []
    while stack:
        waiting = exits[stack[-1][0]]
        if not waiting:
            backwards.append(stack.pop()[1])
            continue
        number, step = waiting.pop()
        if number not in used:
            used.add(number)
            stack.append(step)
    return backwards[::-1]


def _untangled(lines: list[Floats]) -> list[Floats]:
    """Draw a run of lines backwards wherever that shortens the travel (2-opt)."""
    lines = list(lines)
    ends = np.array([[complex(*line[0]), complex(*line[-1])] for line in lines])
    for _ in range(UNTANGLING_PASSES):
        for first in range(len(lines)):
            leaving = ends[first : first + UNTANGLING_REACH, 1]
            following = ends[first + 1 : first + UNTANGLING_REACH + 1, 0]
            savings = np.zeros(len(leaving))
            savings[: len(following)] = abs(leaving[: len(following)] - following) - abs(ends[first, 0] - following)
            if first:
                before = ends[first - 1, 1]
                savings += abs(before - ends[first, 0]) - abs(before - leaving)
            if savings.max() > LEAST_SAVING:
                run = slice(first, first + int(savings.argmax()) + 1)
                ends[run] = ends[run][::-1, ::-1].copy()
                lines[run] = [line[::-1] for line in reversed(lines[run])]
    return lines
