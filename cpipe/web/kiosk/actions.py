"""What the kiosk's page can ask for. Each request holds the whole choice, so nothing is left from the last visitor."""

from __future__ import annotations

import os
import shlex
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

from cpipe.api.design_files import Conflict, DesignFile
from cpipe.errors import CpipeError
from cpipe.web.kiosk.checking import ChoiceChecker, Refusal, tidy_name
from cpipe.web.kiosk.keeping import TABLE_NAME, keep_piece
from cpipe.web.kiosk.stopping import SliderStopper
from cpipe.web.kiosk.teacher import TeacherView
from cpipe.web.kiosk.template import Template, VisitorChoice

ASK_FOR_HELP = "Something is not working. Please ask for help."


class Kiosk:
    """One design, and the folder for the pieces that are kept. `say` tells whoever runs the workshop."""

    def __init__(self, file: DesignFile, out: Path, say: Callable[[str], None]) -> None:
        self.file = file
        self.out = out
        self.say = say
        self._last_checker: ChoiceChecker | None = None
        self._last_error = ""

    def build_command(self) -> str:
        """The command that nests every kept piece, quoted for this system's shell."""
        words = ["cpipe", "build", str(self.file.path), "--table", str(self.out / TABLE_NAME)]
        return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)

    def teacher(self, action: str, number: str) -> dict[str, Any] | bytes:
        """What the teacher's view asks for; see `TeacherView.answer`."""
        return TeacherView(self.file.path, self.out).answer(action, number)

    def show(self, name: str, dials: dict[str, str]) -> dict[str, Any]:
        """The piece if it can be drawn, the dials as they start, any refusal, and the version that `keep` wants.

        `dials` are in the order last turned. Those in the answer are the piece's, stopped where it stops working.
        """
        try:
            checker = self._checker()
            dials, check = SliderStopper(checker, VisitorChoice(tidy_name(name), dials)).stopped()
            drawn = check.result.preview(0, "piece").drawn if check.result else None
        except CpipeError as error:
            return self._report(error)
        return {
            "version": checker.template.version,
            "controls": [control.as_json() for control in checker.template.dials.values()],
            "dials": dials,
            "drawn": drawn,
            "refusal": check.refusal,
        }

    def keep(self, name: str, dials: dict[str, str], version: str) -> dict[str, Any]:
        """Keep the piece that `show` gave, or refuse. Raises Conflict if the design has changed since then."""
        choice = VisitorChoice(tidy_name(name), dials)
        try:
            checker = self._checker()
            if checker.template.version != version:
                raise Conflict
            if checker.template.lettering is not None and not choice.name:
                return {"refusal": Refusal.NO_NAME}
            choice, check = checker.fitted(choice)
            if check.result is None or check.refusal:
                return {"refusal": check.refusal}
            number, folder = keep_piece(check.result, checker.template.cells(choice), self.out)
        except CpipeError as error:
            return self._report(error)
        self._last_error = ""
        self.say(f"Kept {folder}")
        return {"refusal": "", "number": number, "name": choice.name, "folder": str(folder)}

    def _checker(self) -> ChoiceChecker:
        """For the design as it now is on disk."""
        text, version = self.file.read()
        checker = self._last_checker
        if checker is None or checker.template.version != version:
            checker = ChoiceChecker(Template(self.file, text, version))
            self._last_checker = checker
        return checker

    def _report(self, error: CpipeError) -> dict[str, Any]:
        """Print an error that a visitor cannot fix to the terminal, once, and give the page's answer."""
        if str(error) != self._last_error:
            self._last_error = str(error)
            for line in str(error).splitlines():
                self.say(line)
        return {"refusal": ASK_FOR_HELP}
