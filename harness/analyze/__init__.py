"""The `analyze` command: an interval from the user's own data file.

files -> table -> columns -> series -> analysis -> wording and plot, joined in `command`.
"""
