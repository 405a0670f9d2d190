"""A finding of an edition points into the author's file, not into the resolved text."""

import cpipe
from cpipe.api.editions import build_editions

TWO_PARTS = """\
layout: {polygon: 3, edge: 30mm}
paths: {per_leaf: 2}
stroke: {width: 0.3mm}
target: {process: fdm}
parts:
  inherited: {}
  own:
    stroke: {width: 0.2mm}
"""


def test_an_edition_names_the_line_of_the_design(tmp_path):
    (edition,) = build_editions(cpipe.loads(TWO_PARTS, file="two.yaml"), [1], tmp_path, strict=True)
    places = {finding.part: str(finding.written_at) for finding in edition.findings if finding.code == "thin-stroke"}
    assert places == {"inherited": "two.yaml:3:10", "own": "two.yaml:8:14"}
