"""A user's script, written against cpipe 1.1.0. It must run unchanged in every later release."""

import pathlib

import numpy as np

import cpipe

TEXT = "{layout: {polygon: 4, edge: 60mm}, target: {process: laser-cut}}"

thin = cpipe.check(cpipe.loads(TEXT, name="square", file="square.yaml", settings={"stroke.width": np.float64(0.5)}))
finding = next(finding for finding in thin.findings if finding.code == "thin-bridge")
assert finding.located().startswith(finding.written_at.file)
assert finding.rows == ()
cured = cpipe.build(cpipe.loads(TEXT, name="square", settings=finding.cure))
assert not cured.findings

TAGS = '{layout: {text: "{name}", height: 10mm}, target: {process: laser-etch}}'
pathlib.Path("names.csv").write_text("name\nAl\nBo\n")
from_disk = cpipe.loads(TAGS, table="names.csv")
assert [part["label"] for part in cpipe.centre_lines(from_disk)["parts"]] == ["Al", "Bo"]

given = {"given.csv": b"name\nCy\n"}
in_memory = cpipe.loads(TAGS, settings={"batch.table": "given.csv"}, folder=".", confined=True, given=given)
assert cpipe.check(in_memory).jobs[0].piece_count == 1
assert issubclass(cpipe.UsageError, cpipe.CpipeError)
