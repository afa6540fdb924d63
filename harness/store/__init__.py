"""The results folder. docs/results-folder.md describes its format."""
