"""The material of a flat part, as `resize` measures it."""

from cpipe.thicken.stage import measured_body as thicken_flat

__all__ = ["thicken_flat"]
