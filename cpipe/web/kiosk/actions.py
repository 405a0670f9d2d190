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
from cpipe.web.kiosk.checking import Judge, Refusal, tidy_name
from cpipe.web.kiosk.keeping import TABLE_NAME, keep_piece
from cpipe.web.kiosk.template import Template, VisitorChoice

ASK_FOR_HELP = "Something is not working. Please ask for help."


class Kiosk:
    """One design, and the folder for the pieces that are kept. `say` tells whoever runs the workshop."""

    def __init__(self, file: DesignFile, out: Path, say: Callable[[str], None]) -> None:
        self.file = file
        self.out = out
        self.say = say
        self._last_judge: Judge | None = None
        self._last_trouble = ""

    def build_command(self) -> str:
        """The command that nests every kept piece, quoted for this system's shell."""
        words = ["cpipe", "build", str(self.file.path), "--table", str(self.out / TABLE_NAME)]
        return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)

    def show(self, name: str, dials: dict[str, str]) -> dict[str, Any]:
        """The piece if it can be drawn, the dials as they start, any refusal, and the version that `keep` wants."""
        try:
            judge = self._judge()
            _, verdict = judge.fitted(VisitorChoice(tidy_name(name), dials))
            drawn = verdict.result.preview(0, "piece").drawn if verdict.result else None
        except CpipeError as error:
            return self._trouble(error)
        return {
            "version": judge.template.version,
            "controls": [control.as_json() for control in judge.template.dials.values()],
            "drawn": drawn,
            "refusal": verdict.refusal,
        }

    def keep(self, name: str, dials: dict[str, str], version: str) -> dict[str, Any]:
        """Keep the piece that `show` gave, or refuse. Raises Conflict if the design has changed since then."""
        choice = VisitorChoice(tidy_name(name), dials)
        try:
            judge = self._judge()
            if judge.template.version != version:
                raise Conflict
            if judge.template.lettering is not None and not choice.name:
                return {"refusal": Refusal.NO_NAME}
            choice, verdict = judge.fitted(choice)
            if verdict.result is None or verdict.refusal:
                return {"refusal": verdict.refusal}
            number, folder = keep_piece(verdict.result, judge.template.cells(choice), self.out)
        except CpipeError as error:
            return self._trouble(error)
        self._last_trouble = ""
        self.say(f"Kept {folder}")
        return {"refusal": "", "number": number, "name": choice.name, "folder": str(folder)}

    def _judge(self) -> Judge:
        """For the design as it now is on disk."""
        text, version = self.file.read()
        judge = self._last_judge
        if judge is None or judge.template.version != version:
            judge = Judge(Template(self.file, text, version))
            self._last_judge = judge
        return judge

    def _trouble(self, error: CpipeError) -> dict[str, Any]:
        """What no visitor can mend goes to the terminal, once."""
        if str(error) != self._last_trouble:
            self._last_trouble = str(error)
            for line in str(error).splitlines():
                self.say(line)
        return {"refusal": ASK_FOR_HELP}
