"""A public function that is given the wrong type raises a CpipeError that names the argument."""

import pytest

import cpipe
from tests.helpers import SMALL

CALLS = [
    ("path", lambda wrong: cpipe.load(wrong)),
    ("text", lambda wrong: cpipe.loads(wrong)),
    ("design", lambda wrong: cpipe.check(wrong)),
    ("design", lambda wrong: cpipe.build(wrong)),
    ("design", lambda wrong: cpipe.centre_lines(wrong)),
    ("folder", lambda wrong: cpipe.verify(wrong)),
    ("progress", lambda wrong: cpipe.verify(".", progress=wrong)),
    ("progress", lambda wrong: cpipe.check(cpipe.loads(SMALL), progress=wrong)),
    *[
        (name, lambda wrong, name=name: cpipe.loads(SMALL, **{name: wrong}))
        for name in ("name", "file", "settings", "table", "folder", "given")
    ],
]


@pytest.mark.parametrize("wrong", [{1: 2}, 3.5, ["a"], b"a"])
@pytest.mark.parametrize(("argument", "call"), CALLS)
def test_a_wrong_type_is_a_usage_error(argument, call, wrong):
    with pytest.raises(cpipe.UsageError, match=f"`{argument}` must be") as caught:
        call(wrong)
    assert isinstance(caught.value, TypeError)


@pytest.mark.parametrize("wrong", [{1: 2}, "many", object()])
def test_a_wrong_seed_is_a_design_error(wrong):
    with pytest.raises(cpipe.DesignError):
        cpipe.loads(SMALL, seed=wrong)


def test_a_result_and_the_solver_refuse_wrong_types():
    design = cpipe.loads("{layout: {polygon: 4, edge: 40}, target: {process: fdm}}")
    result = cpipe.check(design)
    square = [[1, 0], [-1, 0], [0, 1], [0, -1]]
    for call in (
        lambda: cpipe.check(design, progress=3),
        lambda: result.write(3),
        lambda: result.picture("large"),
        lambda: cpipe.central_path(square, [1, 1, 1, 1], [1, 2], tolerance="fine"),
    ):
        with pytest.raises(cpipe.CpipeError):
            call()
