"""The quick run, and what the generator promises."""

import pytest

from tests.soak import layouts, trial
from tests.soak.__main__ import main
from tests.soak.designs import design_number
from tests.soak.faults import Fault, Kind

QUICK_COUNT = 20
SQUARE = {"layout": {"polygon": 4, "edge": 60}, "paths": {"per_leaf": 2}, "target": {"process": "laser-cut"}}


@pytest.mark.parametrize("number", range(QUICK_COUNT))
@pytest.mark.slow
def test_a_random_design_has_no_unreported_fault(number):
    outcome = trial.try_number(number)
    assert not outcome.refusal
    assert not outcome.unreported, outcome.complaints()


def test_a_design_depends_on_its_number_alone():
    forwards = [design_number(number) for number in range(30)]
    backwards = [design_number(number) for number in reversed(range(30))]
    assert forwards == backwards[::-1]


def test_every_layout_and_process_is_drawn():
    designs = [design_number(number) for number in range(1000)]
    forms = {key for design in designs for key in design.get("form", {})}
    assert forms >= {"cylinder", "cone", "vase", "ball", "box", "prism", "stack"}
    designs = [design for design in designs if "form" not in design]
    keys = {key for design in designs for key in design["layout"]}
    assert keys >= {"polygon", "tiling", "patch", "region", "text", "solid", "flower", "group"}
    assert keys >= {"cells", "detail", "symmetry", "weight"}
    assert keys >= {"window", "label", "rosette", "hyperbolic"}
    assert any("stake" in design["target"] for design in designs)
    assert any(design.get("paths") == "auto" for design in designs)
    assert {design["layout"].get("tiling") for design in designs} >= set(layouts.CELL_WIDTHS)
    processes = {design["target"]["process"] for design in designs}
    cutters = {"laser-cut", "laser-etch", "craft-cutter", "router"}
    assert processes == cutters | {"solarfast", "cyanotype", "film", "fdm", "sls", "plotter", "poster"}
    assert {key for design in designs for key in design["target"]} >= {"stencil", "curves", "dye", "bit"}


def test_a_fault_with_its_finding_is_tallied_as_reported():
    outcome = trial.try_design(SQUARE | {"stroke": {"width": 1}})
    assert [fault.kind for fault in outcome.reported] == [Kind.WEAK]
    assert not outcome.unreported


def test_a_finding_excuses_only_its_own_kind_of_fault():
    assert not Fault(Kind.WEAK, "").is_described_by({"loose-piece", "close-cuts"})
    assert not Fault(Kind.OPEN_MESH, "").is_described_by({"thin-bridge"})


def test_no_finding_excuses_a_thin_bridge_that_a_seam_makes():
    assert not Fault(Kind.SEAM_NECK, "").is_described_by({"thin-bridge"})


def test_a_located_mistake_is_a_refusal():
    outcome = trial.try_design(SQUARE | {"stroke": {"width": -1}})
    assert "stroke.width" in outcome.refusal
    assert not outcome.unreported


def test_a_traceback_fails_the_run_and_prints_the_design(monkeypatch, capsys):
    monkeypatch.setattr(trial.pipeline, "make_all", lambda design: 1 / 0)
    assert main(["--first", "7", "--count", "1", "--jobs", "1"]) == 1
    first_line = capsys.readouterr().out.splitlines()[0]
    assert first_line.startswith("{seed: 7, layout:")
    assert "ZeroDivisionError" in first_line
