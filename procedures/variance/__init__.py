"""Estimators of the variance parameter. Each is also a fixed-sample interval for the mean."""
