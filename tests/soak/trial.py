"""Build one design, and set the faults in its files against its findings."""

import traceback
from dataclasses import dataclass, field
from pathlib import Path

import cpipe
from cpipe import pipeline
from cpipe.emit.fabrication import fabrication_files
from cpipe.emit.model import Label
from cpipe.fabricate.job import FlatJob
from tests.helpers import placed
from tests.soak.designs import design_number, one_line
from tests.soak.faults import Fault, Kind
from tests.soak.fonts import given_files
from tests.soak.limits import limits_of
from tests.soak.oracle import Judge
from tests.soak.strength import assembly_faults
from tests.soak.whiskers import limb_faults

WHOLE_BUILD_EVERY = 100  # designs; pictures and the guide take longer than all the rest
LABEL = Label(design="soak", title="soak", part="soak", seed=0, design_hash="0" * 64)


@dataclass
class Outcome:
    """What became of a design. The lists hold the first fault of each kind."""

    design: dict
    refusal: str = ""
    codes: set = field(default_factory=set)
    reported: list = field(default_factory=list)
    unreported: list = field(default_factory=list)
    is_split: bool = False

    def complaints(self):
        """The design on one line, with its unreported faults as a comment."""
        faults = "; ".join(f"{fault.kind}: {fault.detail}" for fault in self.unreported)
        return f"{one_line(self.design)}  # {faults}"


def try_number(number):
    """The outcome of the generator's design with this number."""
    return try_design(design_number(number), whole_build=number % WHOLE_BUILD_EVERY == WHOLE_BUILD_EVERY - 1)


def try_design(design, *, whole_build=False):
    """The outcome of a design of one part, given as plain dicts and lists."""
    outcome = Outcome(design)
    try:
        job, files = _build(design, whole_build=whole_build)
        faults = _faults(design, job, files)
        outcome.codes = {str(finding.code) for finding in job.findings}
        outcome.is_split = isinstance(job, FlatJob) and len(job.pieces) > len(job.body.pieces)
        if outcome.is_split and Kind.WEAK in faults and _is_strong_unsplit(design):
            faults[Kind.SEAM_NECK] = Fault(Kind.SEAM_NECK, faults.pop(Kind.WEAK).detail)
    except Exception as error:
        if _is_refusal(error):
            outcome.refusal = "; ".join(f"{problem.key}: {problem.message}" for problem in error.problems)
        else:
            outcome.unreported.append(_error_fault(error))
        return outcome
    for fault in faults.values():
        tally = outcome.reported if fault.is_described_by(outcome.codes) else outcome.unreported
        tally.append(fault)
    return outcome


def _build(design, *, whole_build=False):
    loaded = cpipe.loads(one_line(design), given=given_files())
    (job,) = pipeline.make_all(loaded)
    if whole_build:
        return job, [file for file in pipeline.emit(loaded, [job]) if file.role == "fabricate"]
    files = []
    for index in range(job.output_count):
        files += fabrication_files(job, index, f"file-{index + 1}", LABEL)
    return job, files


def _faults(design, job, files):
    """The first fault of each kind, by kind."""
    is_flat = isinstance(job, FlatJob)
    judge = Judge(limits_of(design, is_flat=is_flat))
    faults = {}
    for file in files:
        piece_count = len(file.details["pieces"]) if "pieces" in file.details else 1
        for fault in judge.faults(file.data, file.format, piece_count):
            faults.setdefault(fault.kind, Fault(fault.kind, f"{fault.detail} in {file.path}"))
    # No fabrication file says how pieces go together, so this alone is asked of the job. Pages of film may overlap.
    for whole in dict.fromkeys(copy.job for copy in job.batch) or [job]:
        if is_flat and judge.limits.bridge and len(whole.pieces) > 1:
            for fault in assembly_faults(placed(whole.pieces)):
                faults.setdefault(fault.kind, fault)
            faults |= _first_long_limb(whole)
    return faults


def _first_long_limb(job):
    if len(job.pieces) == len(job.body.pieces):
        return {}
    whole = {piece.cutout for piece in job.body.pieces}
    parted = [piece for piece in job.pieces if piece.cutout not in whole]
    stroke = max(layer.width for layer in job.drawing.layers)
    fault = next(limb_faults(placed(parted), stroke), None)
    return {fault.kind: fault} if fault else {}


def _is_strong_unsplit(design):
    needs_bed = ("bed", "margin", "joint", "clearance")
    target = {key: value for key, value in design["target"].items() if key not in needs_bed}
    unsplit = design | {"target": target}
    job, files = _build(unsplit)
    has_thin_strokes = any(finding.code.startswith("thin-") for finding in job.findings)  # bare spokes have no neck
    return not has_thin_strokes and Kind.WEAK not in _faults(unsplit, job, files)


def _is_refusal(error):
    return isinstance(error, cpipe.DesignError) and all(problem.place.line for problem in error.problems)


def _error_fault(error):
    frame = traceback.extract_tb(error.__traceback__)[-1]
    message = " ".join(str(error).split())
    return Fault(Kind.ERROR, f"{type(error).__name__} in {Path(frame.filename).name}:{frame.lineno}: {message}")
