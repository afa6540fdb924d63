"""Digests of the settings and code behind a cell, so that other rows are never reused."""
