"""A study's results, and their folder. docs/results-folder.md describes its format."""
