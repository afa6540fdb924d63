"""Numerics shared by the procedures. Internal: names here may change."""
