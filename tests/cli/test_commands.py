import json
import subprocess
import sys
import threading

import pytest
from PIL import Image

import cpipe
from cpipe.common import resources
from tests.helpers import IDLE_STROKE, PATIENCE, SMALL, contents, run

EVERY_FORMAT = """\
title: Café
parts:
  cut:
    layout: {tiling: 4.8.8, edge: 40, repeat: 2x1}
    paths: {distribution: random, vary: tile}
    stroke: {pieces: per-tile}
    target: {process: laser-cut, kerf: 0.2, formats: [dxf, svg, pdf], bed: [200, 200]}
  flat: {layout: {polygon: 5, edge: 90}, target: {process: solarfast, formats: [stl, 3mf], bed: [120, 120]}}
  film: {layout: {text: Hi, height: 9}, target: {process: film}}
  solid:
    layout: {group: [{layout: {solid: cube, size: 20}, paths: {per_leaf: 1}, move: [9, 0], repeat: 3}]}
    target: {process: sls}
"""


@pytest.fixture
def here(tmp_path):
    (tmp_path / "my café.yaml").write_text(SMALL)
    return tmp_path


@pytest.mark.slow
def test_build_writes_a_folder_and_a_summary_and_verifies(here):
    done = run("build", "my café.yaml", cwd=here)
    assert (done.stdout, "61.6 × 61.6 × 2 mm, 1 piece" in done.stderr) == ("", True)
    (here / "my café.yaml").unlink()
    run("verify", "outputs/my café", cwd=here)
    (here / "outputs/my café/my_café.stl").write_text("")
    assert "my_café.stl: was changed" in run("verify", "outputs/my café", cwd=here, status=1).stderr


@pytest.mark.slow
def test_check_and_paths_write_nothing(here):
    run("check", "my café.yaml", cwd=here)
    printed = json.loads(run("paths", "my café.yaml", "--seed", 3, "--set", "paths.per_leaf=2", cwd=here).stdout)
    assert printed == cpipe.centre_lines(cpipe.load(here / "my café.yaml", seed=3, settings={"paths.per_leaf": 2}))
    assert len(printed["parts"][0]["cells"][0]["paths"]) == 8
    assert len(list(here.iterdir())) == 1


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["--set", "stroke.widht=2"], 2, 'did you mean "width"'),
        (["--set", "stroke"], 2, "KEY=VALUE"),
        (["--seeds", "9..1"], 2, "low to high"),
        (["--seeds", "1..99999999"], 2, "limit"),
        (["--seeds", "1..2", "--seed", "1"], 2, "give one"),
        (["--out", "my café.yaml"], 1, "cannot write"),
        (["--set", "stroke.width=0.2", "--strict"], 1, "thin-stroke"),
        (["--set", "stroke.\x1b[2J=1"], 2, "\\x1b[2J"),
    ],
)
@pytest.mark.slow
def test_exit_statuses(here, arguments, status, words):
    assert words in run("build", "my café.yaml", *arguments, cwd=here, status=status).stderr
    assert len(list(here.iterdir())) == 1


def test_one_bad_design_does_not_stop_the_others(here):
    run("build", "missing.yaml", "my café.yaml", "--out", "all", cwd=here, status=2)
    assert (here / "all/my café/manifest.json").exists()


@pytest.mark.slow
def test_the_same_bytes_whatever_the_surroundings(tmp_path):
    built = []
    for number, (zone, locale) in enumerate([("UTC", "C"), ("Asia/Tokyo", "de_DE.UTF-8")] * 4):
        (folder := tmp_path / str(number)).mkdir()
        (folder / "d.yaml").write_text(EVERY_FORMAT)
        run("build", "d.yaml", cwd=folder, PYTHONHASHSEED=str(number), TZ=zone, LC_ALL=locale)
        built.append(contents(folder / "outputs/d"))
    assert all(files == built[0] for files in built)


@pytest.mark.slow
def test_editions_are_unique_and_the_same_as_single_builds(here):
    run("build", "my café.yaml", "--seeds", "1..3", "--out", "many", cwd=here)
    run("build", "my café.yaml", "--seeds", "1..3", "--out", "serial", "--jobs", 1, cwd=here)
    run("build", "my café.yaml", "--seed", 2, "--out", "one", cwd=here)
    assert contents(here / "many") == contents(here / "serial")
    assert contents(here / "many/seed-2") == contents(here / "one")
    assert len({path.read_bytes()[84:] for path in here.glob("many/*/*.stl")}) == 3
    assert Image.open(here / "many/contact-sheet.png").width > 700


@pytest.mark.parametrize("command", [["check"], ["build"], ["build", "--seeds", "1..2"]])
@pytest.mark.slow
def test_a_setting_without_effect_is_noted(tmp_path, command):
    (tmp_path / "idle.yaml").write_text(IDLE_STROKE)
    assert run(*command, "idle.yaml", cwd=tmp_path).stderr.count("has no effect") == 1


@pytest.mark.slow
def test_new_links_the_schema_and_never_overwrites(tmp_path):
    run("new", "first", cwd=tmp_path)
    run("new", "tag", "--from", "Backpack-Tag", cwd=tmp_path)
    before = contents(tmp_path)
    link = before["first.yaml"].decode().splitlines()[0].partition("$schema=")[2]
    assert (tmp_path / link).read_text() == run("schema", cwd=tmp_path).stdout
    run("check", "first.yaml", "tag.yaml", "--strict", cwd=tmp_path)
    assert "already exists" in run("new", "first", "--from", "star", cwd=tmp_path, status=2).stderr
    assert contents(tmp_path) == before


@pytest.mark.slow
def test_list_version_font_and_completion(tmp_path):
    assert {*resources.examples(), *resources.tiling_names(), "plywood-3mm"} <= set(
        run("list", cwd=tmp_path).stdout.split()
    )
    assert run("--version", cwd=tmp_path).stdout == f"cpipe {cpipe.__version__}\n"
    assert run(cwd=tmp_path, _CPIPE_COMPLETE="complete_bash", COMP_WORDS="cpipe bu", COMP_CWORD="1").stdout == "build\n"
    run("font", "a.ttf", cwd=tmp_path)
    assert (tmp_path / "a.ttf").read_bytes()[:4] == b"\0\1\0\0"


def said_until_idle(watcher):
    """What a watching build prints before it next waits for a change."""
    said = ""
    for line in watcher.stderr:
        if line.startswith("Watching for changes"):
            return said
        said += line
    pytest.fail(f"the watcher ended, or hung and was stopped, after saying: {said}")


@pytest.mark.slow
def test_watch_rebuilds_and_survives_a_mistake(here):
    command = [sys.executable, "-m", "cpipe", "build", "my café.yaml", "--watch"]
    with subprocess.Popen(command, cwd=here, stderr=subprocess.PIPE, text=True) as watcher:
        watchdog = threading.Timer(PATIENCE, watcher.kill)  # closes the pipe, which ends any wait
        watchdog.start()
        try:
            assert "61.6" in said_until_idle(watcher)
            for edge, words in (("big", "expected a length"), ("70mm", "71.6")):
                (here / "my café.yaml").write_text(SMALL.replace("60mm", edge))
                assert words in said_until_idle(watcher)
            (here / "my café.yaml").write_text(SMALL + "batch: {table: class.csv}")
            assert "no file class.csv" in said_until_idle(watcher)
            for copies in ("some", "many"):
                (here / "class.csv").write_text(f"copies\n{copies}\n")
                assert copies in said_until_idle(watcher)
        finally:
            watchdog.cancel()
            watcher.kill()


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=PATIENCE)


def test_heavy_libraries_load_only_when_needed():
    heavy = (
        "print(sorted({'numpy', 'shapely', 'scipy', 'ezdxf', 'PIL.Image', "
        "'reportlab', 'manifold3d'} & set(sys.modules)))"
    )
    assert python(f"import sys, cpipe.cli.main; {heavy}").stdout == "[]\n"
    assert python(f"import sys, cpipe; cpipe.central_path([[1], [-1]], [1, 1], [1]); {heavy}").stdout == "['numpy']\n"
    assert python(f"import sys, cpipe; cpipe.check(cpipe.loads({SMALL!r})); {heavy}").stdout == "['numpy', 'shapely']\n"


@pytest.mark.slow
def test_a_file_is_the_same_whichever_other_writers_have_loaded():
    """Writers load in threads, in any order, so none may rely on what another sets up."""
    done = python(f"""
import importlib, pkgutil, cpipe, cpipe.emit
from cpipe.emit.formats.table import SHEET_FORMATS
from cpipe.emit.model import Label
job = cpipe.check(cpipe.loads({EVERY_FORMAT!r})).jobs[0]
def written():
    writers = (importlib.import_module("cpipe.emit.formats." + name) for name in SHEET_FORMATS.values())
    return [writer.write(job.sheets[0], job.process, Label("a", "b", "c", 0, "0" * 64)) for writer in writers]
first = written()
for module in pkgutil.walk_packages(cpipe.emit.__path__, "cpipe.emit."):
    importlib.import_module(module.name)
print(first == written())
""")
    assert done.stdout == "True\n", done.stderr


def test_serve_without_its_extra_says_how_to_get_it():
    done = python(
        "import sys; sys.modules['uvicorn'] = None; sys.argv[1:] = ['serve', "
        "'x']; from cpipe.cli.main import main; main()"
    )
    assert done.returncode == 2
    assert sys.executable in done.stderr
    assert done.stderr.endswith(" -m pip install starlette uvicorn\n")


def test_a_finding_starts_with_the_file_and_line_of_its_setting(tmp_path):
    text = "layout: {polygon: 4, edge: 30}\ntarget: {process: laser-cut}\nstroke:\n  width: 0.3\n"
    (tmp_path / "thin.yaml").write_text(text)
    assert "\nthin.yaml:4:3: warning: " in run("check", "thin.yaml", cwd=tmp_path).stderr
