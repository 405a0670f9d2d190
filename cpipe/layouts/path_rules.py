"""Reading the `paths` section into one rule for each shape in the layout."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeVar, cast

from cpipe.layouts.model import Tile
from cpipe.paths.draws import Law, LawName
from cpipe.paths.objectives import Choice, Distribution, default_eta, default_laws
from cpipe.paths.polytopes import Figure, regular_polygon
from cpipe.paths.solve import DEFAULT_DELTA, Sampler
from cpipe.reading.scalars import fold
from cpipe.reading.section import Section, Stop

T = TypeVar("T")

Mode = Literal["objectives", "angles", "distribution"]  # the three ways to choose paths
Vary = Literal["shape", "tile"]

NOT_A_POLYGON = 0  # the number of sides of a solid, a curved region or a flower
PATHS_PER_LEAF = 4
PATHS_WITHOUT_LEAVES = 24  # in a curved region
SOLID_SIDES = 4  # a solid takes the default eta of a square
LARGEST_RANDOM_ETA = 0.25  # beyond it, the default inner range from 2 eta to 1 - 2 eta is empty
LEAST_SPREAD = 0.02  # of a leaf's full breadth; paths that are spread over less look like one

# A daisy's defaults.
PETAL_SIDES = 12
PATHS_PER_PETAL = 3
PETAL_ETA = 0.25

_DISTRIBUTION_KEYS = ("distribution", "per_leaf", "count", "eta", "outer", "inner")


@dataclass(frozen=True)
class PathRule:
    """Which paths one shape gets, and how they are sampled into polylines."""

    choice: Choice
    vary_by_tile: bool = False  # each tile makes its own random draws
    sampler: Sampler = "chord"
    delta: float | None = None  # the step of a sampler other than chord


PathRules = dict[int | str, PathRule]  # by number of sides or NOT_A_POLYGON, and by name for tiles with their own


def rule_for(tile: Tile, rules: PathRules) -> PathRule:
    """The tile's own rule, or else that of its number of sides."""
    return rules.get(tile.name) or rules[tile.figure.sides]


@dataclass(frozen=True)
class PathDefaults:
    """A layout's defaults for `per_leaf` and `eta`. Without an `eta`, it grows with the number of sides."""

    per_leaf: int = PATHS_PER_LEAF
    eta: float | None = None


TileDefaults = PathDefaults | Mapping[int, PathDefaults]  # for all tiles, or by number of sides

FOR_REGULAR_TILES = PathDefaults()
FOR_PETALS = PathDefaults(per_leaf=PATHS_PER_PETAL, eta=PETAL_ETA)


class _SectionChain:
    """Sections read as one, the first that has a key winning. `record` gathers the values that won."""

    def __init__(self, *sections: Section) -> None:
        self.sections = sections
        self.record: dict[str, Any] = {}

    def holder(self, key: str) -> Section:
        """The section that an error about the key points to: the first that has it, or else the first of all."""
        for section in self.sections:
            if key in section.data:
                return section
        return self.sections[0]

    def get(self, key: str, default: T) -> T:
        """The winning value. The key counts as used in every section, even where it is overridden."""
        values = [section.peek(key) for section in self.sections]
        written = [value for value in values if value is not None]
        value = written[0] if written else default
        if value is not None:
            self.record[key] = value
        return cast("T", value)

    def numbers(self, key: str) -> list[Any]:
        """The list under a key that is written. Stops if it was invalid, which is already reported."""
        values: list[Any] | None = self.get(key, None)
        if values is None:
            raise Stop
        return values

    def stop(self, key: str, message: str) -> Stop:
        """Report a mistake in the key, where it is written."""
        return self.holder(key).stop(key, message)

    def mode(self) -> Mode:
        """Whichever of objectives, angles and a distribution the innermost section asks for."""
        for section in self.sections:
            if section.has("objectives"):
                return "objectives"
            if section.has("angles"):
                return "angles"
            if any(section.has(key) for key in _DISTRIBUTION_KEYS):
                return "distribution"
        return "distribution"

    def finish(self, reason: str) -> None:
        """Mark the keys that were not read, with why."""
        for section in self.sections:
            # These two decide which other keys apply, so a mistake in them hides the answer.
            if section.is_broken("distribution") or section.is_broken("sampler"):
                section.count_all_as_used()
            section.finish(reason)


def read_petal_rules(paths: Section) -> PathRules:
    """The one rule of a flower whose petals are the leaves of a polygon."""
    chain = _SectionChain(paths)
    choice = _read_distribution(chain, regular_polygon(PETAL_SIDES), FOR_PETALS)
    _note_coinciding_paths(chain, regular_polygon(PETAL_SIDES), choice)
    paths.record.update(chain.record)
    paths.finish("on a daisy, whose petals take a distribution")
    return {NOT_A_POLYGON: PathRule(choice)}


def read_tile_rules(paths: Section, tiles: Sequence[Tile], *, defaults: TileDefaults = FOR_REGULAR_TILES) -> PathRules:
    """A rule for each number of sides among `tiles`, and for each tile that `by_name` picks.

    Keys under `by_name` override those under `by_sides`, which override the shared ones.
    """
    figures = {tile.figure.sides: tile.figure for tile in tiles}
    overrides = {} if NOT_A_POLYGON in figures else paths.peek("by_sides", {})
    by_sides = Section(reading=paths.reading, path=(*paths.path, "by_sides"), data=overrides)

    # Shared keys are checked even if every shape overrides them.
    first_figure = next(iter(figures.values()))
    _read_rule(_SectionChain(paths), first_figure, defaults)

    rules: PathRules = {}
    records = {}
    for sides in sorted(figures):
        chain = _SectionChain(by_sides.child(str(sides)), paths)
        rules[sides] = _read_rule(chain, figures[sides], defaults)
        _note_coinciding_paths(chain, figures[sides], rules[sides].choice)
        records[sides] = chain.record
    listed = ", ".join(str(sides) for sides in sorted(figures))
    by_sides.finish(f"here, where the tiles have {listed} sides")

    if len(records) > 1:
        paths.record["by_sides"] = records
    else:
        paths.record.update(records[first_figure.sides])
    if NOT_A_POLYGON not in figures:
        rules.update(_read_named_rules(paths, by_sides, tiles, defaults))
    return rules


def _read_named_rules(paths: Section, by_sides: Section, tiles: Sequence[Tile], defaults: TileDefaults) -> PathRules:
    """The rules of the tiles that `by_name` picks. Nothing is recorded if it picks none."""
    by_name = Section(reading=paths.reading, path=(*paths.path, "by_name"), data=paths.peek("by_name", {}))
    rules: PathRules = {}
    records = {}
    for word in by_name.data:
        for tile in tiles:
            if not tile.is_named(word):
                continue
            chain = _SectionChain(by_name.child(word), by_sides.child(str(tile.figure.sides)), paths)
            rule = _read_rule(chain, tile.figure, defaults)
            _note_coinciding_paths(chain, tile.figure, rule.choice)
            records[word] = chain.record
            # A mirror image's own name wins over its original's.
            if tile.name not in rules or fold(word) == fold(tile.name):
                rules[tile.name] = rule

    names = [tile.name for tile in tiles if tile.name]
    by_name.finish(f"here, where the tiles are named {', '.join(names)}" if names else "here, where no tile has a name")
    if records:
        paths.record["by_name"] = records
    return rules


def _read_rule(chain: _SectionChain, figure: Figure, defaults: TileDefaults) -> PathRule:
    if not isinstance(defaults, PathDefaults):
        defaults = defaults[figure.sides]
    mode = chain.mode()
    vary: Vary = "shape"
    if mode == "objectives":
        choice = _read_objectives(chain, figure.region.dimension)
        reason = "with objectives"
    elif mode == "angles":
        choice = _read_angles(chain, figure.region.dimension)
        reason = "with angles"
    else:
        choice = _read_distribution(chain, figure, defaults)
        vary = chain.get("vary", "shape")
        reason = f"with the {choice.distribution} distribution"

    sampler: Sampler = chain.get("sampler", "chord")
    delta = None if sampler == "chord" else chain.get("delta", DEFAULT_DELTA[sampler])

    reason += f" and the {sampler} sampler"
    if not figure.leaves:
        reason += " in a curved region, which takes count"
    chain.finish(reason)
    return PathRule(choice=choice, vary_by_tile=vary == "tile", sampler=sampler, delta=delta)


def _note_coinciding_paths(chain: _SectionChain, figure: Figure, choice: Choice) -> None:
    """Where η is one over the number of facets at a vertex, every even path there weighs them all alike."""
    most = choice.per_leaf[1]
    if choice.eta is None or choice.distribution != "even" or most == 1:
        return
    for facets in sorted({len(normals) for normals in figure.leaves}):
        if abs(1 - choice.eta * facets) < LEAST_SPREAD:
            fact = f"at {choice.eta:g}, the {most} paths of a leaf coincide wherever {facets} facets meet"
            spreading_eta = 1 / facets / 4  # three quarters of the way out from the middle
            chain.holder("eta").note("eta", f"{fact}; a lower eta, such as {spreading_eta:.2g}, spreads them")


def _read_objectives(chain: _SectionChain, dimension: int) -> Choice:
    vectors = tuple(tuple(vector) for vector in chain.numbers("objectives"))
    for number, vector in enumerate(vectors, start=1):
        if len(vector) != dimension:
            message = f"objective {number} has {len(vector)} numbers; this layout needs {dimension}"
            raise chain.stop("objectives", message)
        if not any(vector):
            raise chain.stop("objectives", f"objective {number} is zero, so it points nowhere; give it a direction")
    return Choice(vectors=vectors)


def _read_angles(chain: _SectionChain, dimension: int) -> Choice:
    degrees = chain.numbers("angles")
    if dimension == 3:
        message = "has no effect in 3D, where a facet has no one way to turn; give objectives"
        chain.holder("angles").fail_as_misfit("angles", message)
        raise Stop
    return Choice(angles=tuple(math.radians(angle) for angle in degrees))


def _read_distribution(chain: _SectionChain, figure: Figure, defaults: PathDefaults) -> Choice:
    """Paths spread over each leaf."""
    distribution: Distribution = chain.get("distribution", "even")
    if not figure.leaves:
        return Choice(distribution=distribution, count=chain.get("count", PATHS_WITHOUT_LEAVES))

    per_leaf = _read_per_leaf(chain, default=defaults.per_leaf)
    usual_eta = defaults.eta or default_eta(figure.sides or SOLID_SIDES)
    eta = float(chain.get("eta", usual_eta))
    choice = Choice(distribution=distribution, per_leaf=per_leaf, eta=eta)
    if distribution == "even":
        return choice

    has_inner_law = "inner" in chain.holder("inner").data
    if eta > LARGEST_RANDOM_ETA and not has_inner_law:
        message = f"leaves no room for inner paths between 2 eta and 1 - 2 eta; use at most {LARGEST_RANDOM_ETA}"
        raise chain.stop("eta", message)
    usual_outer, usual_inner = default_laws(eta)
    outer = _read_law(chain, "outer", default=usual_outer)
    inner = _read_law(chain, "inner", default=usual_inner)
    return replace(choice, outer=outer, inner=inner)


def _read_per_leaf(chain: _SectionChain, default: int) -> tuple[int, int]:
    """The fewest and the most paths in a leaf."""
    count: int | list[int] = chain.get("per_leaf", default)
    if not isinstance(count, list):
        return count, count
    fewest, most = count
    if fewest > most:
        raise chain.stop("per_leaf", f"the lower count comes first; write [{most}, {fewest}]")
    return fewest, most


def _read_law(chain: _SectionChain, key: str, default: Law) -> Law:
    """A probability distribution written as its name and two numbers, such as `{normal: [0.05, 0.01]}`."""
    given: dict[str, Any] = chain.get(key, {default.name: [default.first, default.second]})
    holder = chain.holder(key)
    law = Section(reading=holder.reading, path=(*holder.path, key), data=given)
    name = law.one_of(("normal", "uniform", "beta"), "law")
    first, second = law.data[name]
    if name == "normal" and second < 0:
        raise law.stop(name, "a standard deviation cannot be negative; write [mean, deviation]")
    if name == "uniform" and second < first:
        raise law.stop(name, f"the lower end comes first; write [{second:g}, {first:g}]")
    return Law(cast("LawName", name), first, second)
