"""The advice on letters that do not touch suits the machine."""

import pytest

from tests.helpers import made


@pytest.mark.parametrize(
    ("target", "advice"),
    [("craft-cutter, material: cardstock", "transfer tape"), ("router", "glue them to a board")],
)
def test_a_machine_that_cannot_etch_is_not_told_to(target, advice):
    findings = made("text: Hi, height: 80", f"process: {target}").findings
    (loose,) = (finding for finding in findings if finding.code == "loose-piece")
    assert advice in loose.message
    assert "etch" not in loose.message
    assert loose.cure == {}
