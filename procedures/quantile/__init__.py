"""Confidence intervals for a steady-state quantile."""

from procedures.quantile.sqsts import SQSTS

__all__ = ["SQSTS"]
