"""Conversions from the millimetres that cpipe works in."""

MM_PER_INCH = 25.4
