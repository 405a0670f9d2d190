"""The commands and their options. Each imports its work when it runs, so that --help is instant."""

import gc
import sys
from pathlib import Path
from typing import Annotated

import typer

from cpipe.cli import tuning
from cpipe.errors import CpipeError
from cpipe.parallel.stopping import stop_at_once, stopping_after_writes
from cpipe.version import VERSION

WEB_LIBRARIES = ("starlette", "uvicorn")  # the extra cpipe[web]

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Design = Annotated[Path, typer.Argument(metavar="DESIGN", help="A design file: YAML or JSON.", show_default=False)]
Designs = Annotated[
    list[Path], typer.Argument(metavar="DESIGN...", help="Design files: YAML or JSON.", show_default=False)
]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Write here, not to outputs/<design name>/.")]
Seed = Annotated[int | None, typer.Option(metavar="N", help="Use this seed instead of the design's.")]
Set = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a key, as in stroke.width=2mm. Repeatable."),
]
TableFile = Annotated[
    Path | None, typer.Option("--table", metavar="FILE", help="Make a piece for each row of this CSV or xlsx file.")
]
Strict = Annotated[bool, typer.Option("--strict", help="Fail on any warning, and write nothing.")]


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"cpipe {VERSION}")
        raise typer.Exit


@app.callback()
def cpipe(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Turn a short design file into central path art that is ready to cut or print."""


@app.command()
def build(
    designs: Designs,
    out: Out = None,
    seed: Seed = None,
    seeds: Annotated[
        str | None, typer.Option(metavar="A..B", help="Build a piece for each seed, and a contact sheet.")
    ] = None,
    settings: Set = None,
    table: TableFile = None,
    strict: Strict = False,
    jobs: Annotated[
        int | None,
        typer.Option("--jobs", "-j", min=1, metavar="N", help="Editions to build at once. Default: all cores."),
    ] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Build again when a design or its files change.")] = False,
    depfile: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write rules for make on the files that the designs name.")
    ] = None,
) -> None:
    """Write the files to cut or print, with previews and a guide."""
    from cpipe.cli import building, options

    tuning.tune_for_work()
    chosen = options.Options(
        settings=options.settings_from(settings, seed),
        table=table,
        out=out,
        seeds=options.seeds_from(seeds, seed),
        strict=strict,
        jobs=jobs,
        depfile=depfile,
    )
    if watch:
        from cpipe.cli import watching

        watching.watch(designs, chosen)
    else:
        raise typer.Exit(building.build_all(designs, chosen))


@app.command()
def check(
    designs: Designs, seed: Seed = None, settings: Set = None, table: TableFile = None, strict: Strict = False
) -> None:
    """Report mistakes and findings; write nothing."""
    from cpipe.cli import building, options

    tuning.tune_for_work()
    chosen = options.Options(settings=options.settings_from(settings, seed), table=table, strict=strict)
    raise typer.Exit(building.check_all(designs, chosen))


@app.command()
def paths(design: Design, seed: Seed = None, settings: Set = None) -> None:
    """Print the placed centre lines as JSON."""
    import json

    from cpipe import api
    from cpipe.cli.options import settings_from

    loaded = api.load(design, settings=settings_from(settings, seed))
    print(json.dumps(api.centre_lines(loaded)))


@app.command()
def animate(
    design: Design,
    out: Annotated[Path | None, typer.Option(metavar="FILE.gif", help="Default: <design name>.gif, here.")] = None,
    size: Annotated[int, typer.Option(min=100, max=2000, metavar="PIXELS", help="The longer side.")] = 600,
    part: Annotated[str | None, typer.Option(metavar="NAME", help="Default: the first flat part.")] = None,
    seed: Seed = None,
    settings: Set = None,
) -> None:
    """Write a GIF in which a flat design's paths grow from their centres."""
    from cpipe import api
    from cpipe.api import animation
    from cpipe.cli.console import progress, say
    from cpipe.cli.options import settings_from

    if out is not None and out.suffix.lower() != ".gif":
        raise typer.BadParameter("the animation's name must end in .gif", param_hint="--out")
    tuning.tune_for_work()
    loaded = api.load(design, settings=settings_from(settings, seed))
    with progress() as report:
        frames = animation.frames_of(loaded, longest=size, part=part, progress=report)
    path = out or Path(f"{api.safe_name(loaded.name)}.gif")
    with stopping_after_writes():
        animation.write_gif(frames, path)
    say(f"Wrote {path}")


@app.command()
def verify(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="An output folder.", show_default=False)],
) -> None:
    """Rebuild an output folder from its own record, and compare."""
    from cpipe.api import verification
    from cpipe.cli.console import progress, say

    with progress() as report:
        verdict = verification.verify(folder, progress=report)
    for difference in verdict.differences:
        say(f"{folder / difference.path}: {difference.message}")
    for upgrade in verdict.upgrades:
        say(f"library version: {upgrade}")
    if verdict.differences:
        raise typer.Exit(1)
    say(f"{folder}: all {verdict.checked} files match their rebuild")


@app.command()
def new(
    name: Annotated[str, typer.Argument(metavar="NAME", help="Writes NAME.yaml.", show_default=False)],
    example: Annotated[
        str | None, typer.Option("--from", metavar="EXAMPLE", help="Start from an example; see `cpipe list`.")
    ] = None,
) -> None:
    """Start a design. Never overwrites."""
    from cpipe.api.starters import new_design
    from cpipe.cli.console import say

    path = new_design(name, example, say=say)
    say(f"Wrote {path}. Next: cpipe build {path}")


@app.command("list")
def list_names() -> None:
    """Name the examples, tilings and presets."""
    from cpipe.cli.listing import listing

    print(listing())


@app.command()
def schema() -> None:
    """Print the JSON Schema of design files."""
    from cpipe.common import resources

    print(resources.schema_text(), end="")


@app.command()
def font(
    out: Annotated[Path, typer.Argument(metavar="OUT.ttf", help="The font file to write.", show_default=False)],
) -> None:
    """Export the central path typeface as a TrueType font."""
    from cpipe import api
    from cpipe.cli.console import say

    if out.suffix.lower() != ".ttf":
        raise typer.BadParameter("the font's name must end in .ttf")
    api.write_font(out)
    say(f"Wrote {out}")


@app.command()
def serve(
    design: Annotated[
        Path | None,
        typer.Argument(metavar="[DESIGN]", help="A design file. Without one, the page opens on the gallery."),
    ] = None,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help="Default: 8765, or any free port.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open the page.")] = False,
    kiosk: Annotated[bool, typer.Option("--kiosk", help="Show only big dials and a button to keep the piece.")] = False,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where --kiosk puts its numbered folders.")] = None,
) -> None:
    """Shape a design live in a browser."""
    from importlib.util import find_spec

    from cpipe.cli.console import say
    from cpipe.errors import UsageError

    if kiosk and design is None:
        raise UsageError("--kiosk needs a design for visitors to start from, as in `cpipe serve tag.yaml --kiosk`")
    if not all(map(find_spec, WEB_LIBRARIES)):
        # By the libraries' own names and into this very Python, which works however cpipe was installed.
        python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
        command = f"{python} -m pip install {' '.join(WEB_LIBRARIES)}"
        raise UsageError(f"`cpipe serve` needs the extra cpipe[web]; to add it, run: {command}")
    from cpipe.web.server import run

    with stopping_after_writes():
        run(design, port=port, open_browser=not no_browser, kiosk=kiosk, out=out, say=say)


def main() -> None:
    """Run the command line. This changes settings of the whole process."""
    stop_at_once()
    tuning.tune_for_start()
    try:
        app(prog_name="cpipe")
    except CpipeError as error:
        from cpipe.cli.console import complain

        sys.exit(complain(error))
    except OSError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(1)
    finally:
        gc.freeze()  # skips a needless garbage collection at exit
