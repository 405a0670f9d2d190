"""A flat print's figures and findings allow for its backing."""

import pytest

import cpipe
from tests.helpers import design, files, stl_mesh

SQUARES = "tiling: square, edge: 30mm, size: [60mm, 30mm]"


def test_size_and_mass_are_those_of_the_file():
    result = cpipe.check(cpipe.loads(design(SQUARES, "process: fdm, backing: {thickness: 1mm}")))
    mesh = stl_mesh(files(result, "stl")[0])
    (job,) = result.jobs
    assert job.size == pytest.approx(mesh.extents, abs=0.01)
    assert job.size[2] == 3
    assert job.mass == pytest.approx(mesh.volume * 1.24 / 1000, abs=0.06)


def test_the_backing_counts_towards_the_printers_height():
    target = "process: fdm, height: 9.5mm, backing: {thickness: 1mm}, bed: [100, 100, 10]"
    (job,) = cpipe.pipeline.make_all(cpipe.loads(design(SQUARES, target)))
    assert [(finding.code, finding.cure) for finding in job.findings] == [("too-large", {"target.height": "9mm"})]
