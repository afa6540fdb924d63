"""Confidence intervals for a mean."""
