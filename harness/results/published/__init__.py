"""Published figures: which belong to a cell, and whether ours agree."""
