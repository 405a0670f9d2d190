"""What a process tells the guide about buying and working. Lengths are millimetres."""

from __future__ import annotations

from dataclasses import dataclass

from cpipe.processes.facts import Method


@dataclass(frozen=True)
class Workshop:
    """The words and rates of one kind of machine."""

    verb: str = "Make"  # what is done with a file
    output: str = "sheet"  # what one file of a flat part gives
    stock: str = "Sheet material"  # what to buy
    by_weight: bool = False  # the stock is bought in grams, and not in sheets
    joined: str = "glued"  # what a seam without a key is
    joiner: str = "Glue that suits the material"  # what seams take
    cutting_speed: float | None = None  # mm/s
    grams_an_hour: float | None = None
    single_use: bool = False  # as a negative, it is spoilt by one exposure


ON_FILM = Workshop(verb="Print", stock="Transparency film", joined="taped", joiner="Clear tape")
FILM_ADVICE = "Print at 100 %, never fitted to the page, with the printer's densest black."
FILM_JOINING = "Trim the sheets to the pattern along their seams, butt them, and join them with clear tape."


@dataclass(frozen=True, kw_only=True)
class SunMethod(Method):
    """The steps of a sun print, with what they take."""

    surface: str  # what to buy and print on
    grade: tuple[str, ...] = ()  # lines on which kind of that to buy
    stock_sheet: tuple[float, float] | None = None  # the usual size in which that is sold, short side first
    border: float = 0.0  # round the pattern, for taping it down
    coating: str
    is_coloured: bool  # the coating is bought in each of the print's colours
    tools: str
    minutes: float  # of work and exposure for one print, without drying
