"""What the kiosk keeps and refuses."""

import shlex
from dataclasses import replace

import pytest

import cpipe
from cpipe.api.design_files import Conflict, DesignFile
from cpipe.common import resources
from cpipe.errors import OutputError
from cpipe.reading.tables import read_table
from cpipe.web.kiosk.actions import ASK_FOR_HELP, Kiosk
from cpipe.web.kiosk.checking import Refusal

TAG = resources.examples()["backpack_tag"].read_text()


@pytest.fixture
def said():
    return []


@pytest.fixture
def kiosk(design_file, said):
    design_file.write_text(TAG)
    return Kiosk(DesignFile(design_file), design_file.parent / "the day", said.append)


def keep(kiosk, name, **dials):
    return kiosk.keep(name, dials, kiosk.file.version())


@pytest.mark.parametrize(
    ("name", "refusal"),
    [
        (" \u200b", Refusal.NO_NAME),
        ("Li 李", Refusal.LETTERS.format(letters="李")),
        ("Maximiliana-Rose Wolfeschlegel-Montgomery", Refusal.LONG_NAME),
        ("i" * 61, Refusal.LONG_NAME),
    ],
)
def test_what_cannot_be_made_is_refused_and_nothing_is_written(kiosk, name, refusal):
    assert keep(kiosk, name) == {"refusal": refusal}
    assert not kiosk.out.exists()


def test_a_name_that_runs_off_is_refused(kiosk):
    kiosk.file.path.write_text(TAG.replace(", max_width: 50mm", ""))
    assert keep(kiosk, "Maximiliana-Rose") == {"refusal": Refusal.LONG_NAME}


def test_a_spoilt_pattern_is_not_blamed_on_the_name(kiosk):
    assert keep(kiosk, "Ada", width="6", per_leaf="12") == {"refusal": Refusal.PATTERN}


def test_a_design_that_changed_since_it_was_shown_is_not_kept(kiosk):
    version = kiosk.show("Ada", {})["version"]
    kiosk.file.path.write_text(TAG.replace("171", "172"))
    with pytest.raises(Conflict):
        kiosk.keep("Ada", {}, version)


def test_a_broken_design_is_explained_once_in_the_terminal(kiosk, said):
    kiosk.file.path.write_text(TAG.replace("56mm", "wide"))
    assert kiosk.show("A", {}) == kiosk.show("Ad", {}) == {"refusal": ASK_FOR_HELP}
    (message,) = [line for line in said if "coaster.yaml" in line]
    assert "diameter" in message


def test_no_folder_is_kept_without_its_row(kiosk, monkeypatch):
    def locked(*_):
        raise OutputError("in use")

    monkeypatch.setattr("cpipe.api.table_files.write_atomically", locked)
    assert keep(kiosk, "Ada") == {"refusal": ASK_FOR_HELP}
    assert not list(kiosk.out.glob("0*"))


def test_a_table_that_a_teacher_has_saved_is_added_to(kiosk):
    kiosk.out.mkdir()
    table = kiosk.out / "kept.csv"
    table.write_bytes("Name;Class\r\nZoë;3B\r\n".encode("cp1252"))
    keep(kiosk, "007")
    rows = read_table(table.read_bytes(), "kept.csv").rows
    assert [(row.cells["name"], row.cells["class"]) for row in rows] == [("Zoë", "3B"), ("007", "")]
    assert shlex.split(kiosk.build_command()) == ["cpipe", "build", str(kiosk.file.path), "--table", str(table)]


def test_a_long_name_is_shrunk_and_kept_whole(kiosk):
    assert keep(kiosk, "Maximiliana-Rose")["number"] == 1
    (row,) = read_table((kiosk.out / "kept.csv").read_bytes(), "kept.csv").rows
    assert row.cells["layout.group.1.layout.text"] == "Maximiliana-Rose"


EVEN_COASTER = "layout: {polygon: 5, edge: 30mm}\ntarget: {process: fdm}\n"
FROM_A_LIST = TAG.replace("Robin", '"For {Name}"') + "batch: {table: class.csv}\n"


@pytest.mark.parametrize(
    ("design", "visitors"),
    [
        (TAG, [("007", {}), ("Maximiliana-Rose", {"sides": "3", "seed": "9"}), ("[{name}]", {"per_leaf": "2"})]),
        (FROM_A_LIST, [("Zoë", {"eta": "0.1", "width": "0.7"})]),
        (EVEN_COASTER, [("", {"seed": "5", "per_leaf": "2"}), ("=A1", {"sides": "3"})]),
    ],
    ids=["tag", "from a list", "no lettering"],
)
@pytest.mark.slow
def test_the_table_gives_each_piece_as_it_was_shown(kiosk, design, visitors):
    kiosk.file.path.write_text(design)
    shown = []
    for name, dials in visitors:
        shown.append(kiosk.show(name, dials)["drawn"])
        assert keep(kiosk, name, **dials)["refusal"] == ""

    day = cpipe.load(kiosk.file.path, table=kiosk.out / "kept.csv")
    entries = day.parts[0].batch
    assert [entry.label for entry in entries] == [name for name, _ in visitors]
    for entry, drawn in zip(entries, shown, strict=True):
        alone = cpipe.check(replace(day, parts=(entry.part,)))
        assert alone.preview(0, "piece").drawn == drawn


@pytest.mark.slow
def test_the_last_slider_stops_at_the_last_step_that_works(kiosk):
    shown = kiosk.show("Ada", {"sides": "8", "width": "6"})
    assert (shown["refusal"], shown["dials"]["sides"]) == ("", "8")
    one_step_on = f"{float(shown['dials']['width']) + 0.1:g}"
    assert keep(kiosk, "Ada", sides="8", width=one_step_on) == {"refusal": Refusal.PATTERN}
    assert keep(kiosk, "Ada", **shown["dials"])["number"] == 1


def test_a_flower_may_not_run_into_the_name(kiosk):
    # A 12-gon has a corner near y = -27, and the capitals reach up to -28.6. A 4 mm stroke covers the gap.
    dials = {"sides": "12", "per_leaf": "1", "eta": "0.25", "width": "4"}
    assert keep(kiosk, "HHHH", **dials) == {"refusal": Refusal.PATTERN}
    kiosk.file.path.write_text(TAG.replace("-32.5mm", "-36mm"))
    assert keep(kiosk, "HHHH", **dials)["refusal"] == ""


def teacher(kiosk, action, number=""):
    answer = kiosk.teacher(action, str(number))
    return [[piece["name"] for piece in answer[key]] for key in ("kept", "removed")]


def test_a_removed_piece_comes_back_whole(kiosk):
    assert teacher(kiosk, "list") == [[], []]
    keep(kiosk, "007", per_leaf="2")
    before = (kiosk.out / "kept.csv").read_bytes()
    assert teacher(kiosk, "remove", "1") == teacher(kiosk, "remove", "1") == [[], ["007"]]
    assert (kiosk.out / "001-007").is_dir()
    with pytest.raises(cpipe.UsageError, match="nothing to download"):
        teacher(kiosk, "download")
    assert teacher(kiosk, "restore", "1") == [["007"], []]
    assert (kiosk.out / "kept.csv").read_bytes() == before
