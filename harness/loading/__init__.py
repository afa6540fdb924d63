"""Turns the names and values that a user gives into checked objects."""
