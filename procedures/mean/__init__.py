"""Confidence intervals for a mean."""

from procedures.mean.n_skart import NSkart

__all__ = ["NSkart"]
