"""Feeds a procedure its sample paths, and meters what it takes."""
