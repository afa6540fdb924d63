"""Helpers shared by the tests."""

import numpy as np


class Simulated:
    """A plain source over any object with `blocks(rng)`, independent of the harness's own."""

    def __init__(self, process, seed, key=()):
        self.process, self.seed, self.key = process, seed, key
        rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))
        self.blocks = process.blocks(rng)
        self.values = np.empty(0)
        self.used = 0
        self.runs = {}

    @property
    def sample_size(self):
        return self.used + sum(run.sample_size for run in self.runs.values())

    def first(self, n):
        if n > len(self.values):
            parts, total = [self.values], len(self.values)
            while total < max(n, 1.25 * len(self.values)):
                parts.append(np.array(next(self.blocks), dtype=float))
                total += len(parts[-1])
            self.values = np.concatenate(parts)
            self.values.flags.writeable = False
        self.used = max(self.used, n)
        return self.values[:n]

    def replication(self, i):
        if i not in self.runs:
            self.runs[i] = Simulated(self.process, self.seed, (*self.key, i))
        return self.runs[i]
