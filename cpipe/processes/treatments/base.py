"""The facts that stages ask of a treatment."""

from __future__ import annotations

from cpipe.processes.blanks import Blank


class Treatment:
    """What a flat process does with the pattern. The attributes here hold for any treatment that does not set them."""

    strokes_are_material: bool = False  # the pieces have the strokes' shape; otherwise something else carries them
    blank: Blank | None = None  # the solid piece that carries the pattern
    is_scored: bool = False  # a beam follows the centre lines, so the strokes have no width

    def scaled(self, factor: float) -> Treatment:
        """The treatment of a part at `factor` times its size."""
        return self
