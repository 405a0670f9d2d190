"""Photographs and scans → grey levels."""
