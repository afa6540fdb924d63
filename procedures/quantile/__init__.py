"""Confidence intervals for a steady-state quantile."""
