"""A user's script, written against cpipe 1.2.0. It must run unchanged in every later release."""

import numpy as np

import cpipe
from cpipe.paths import Affine, Region, central_paths, points_at

# No `if __name__ == "__main__"` guard: a script never needed one, whatever runs in parallel.
TWO_PARTS = """
parts:
  square: {layout: {polygon: 4, edge: 60mm}, target: {process: laser-cut}}
  print: {layout: {polygon: 4, edge: 60mm}, target: {process: solarfast}}
"""
steps = []
result = cpipe.build(cpipe.loads(TWO_PARTS, name="square", seed=2), progress=steps.append)
assert steps
assert all(isinstance(step, str) for step in steps)
assert [job.piece_count for job in result.jobs] == [1, 1]
assert all(job.cut_length >= 0 and len(job.size) >= 2 for job in result.jobs)
assert {"dxf", "stl"} <= {file.format for file in result.files}
assert result.picture(longest=120).startswith(b"\x89PNG")

verdict = cpipe.verify("outputs/square")
assert verdict.checked
assert not verdict.differences
assert not verdict.upgrades

box = Region.of([[1, 0], [-1, 0], [0, 1], [0, -1]], [1, 1, 1, 1])
(path,) = central_paths(box, [[1, 2]], tolerance=1e-3)
assert np.allclose(path[-1], [1, 1])
assert np.allclose(points_at(box.placed(Affine.of([[2, 0], [0, 1]])), c=[1, 0], mu=[np.inf]), 0)
