"""Rules that choose how much of a run's start to delete."""
