"""The data to analyse: the runs of each output in each group, however they were supplied."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from harness.analysis.findings import Finding
from harness.analysis.select.live import LiveRun, TrackedSource
from harness.analysis.select.weighting import StepPath
from procedures import Exceedance, Mean, Recorded
from procedures.interface import Array, Target


@dataclass(eq=False)
class Series:
    """The runs of one output in one group. `findings` are about the data themselves.

    Under time weighting an observation is a slice of `slice_width`. The runs of a `live` series
    are what has been read of it so far.
    """

    runs: list[Array]
    column: str | int | None = None
    group: str | None = None
    labels: Sequence[str] = ()
    values_read: int = 0
    findings: list[Finding] = field(default_factory=list)
    paths: Sequence[StepPath] = ()
    slice_width: float | None = None
    live: LiveRun | None = None

    def __post_init__(self) -> None:
        self.hold(self.runs)

    def hold(self, runs: list[Array]) -> None:
        self.runs, self.lengths = runs, [len(run) for run in runs]
        if not self.paths:
            self.values_read = self.size

    def weight_by_time(self, paths: Sequence[StepPath]) -> None:
        """Replace each run by equal slices of time, about as many as it has events."""
        width = sum(path.duration for path in paths) / sum(len(path.times) - 1 for path in paths)
        self.paths, self.slice_width = paths, width
        self.hold([path.slice_means(max(1, round(path.duration / width))) for path in paths])

    def recover(self, order_matters: bool) -> None:
        """Undo a sort or a running average, whose start would be deleted as a warm-up."""
        for i, finding in enumerate(() if self.paths else self.findings):
            if finding.code == "sorted" and order_matters:
                self.findings[i] = replace(finding, code="shuffled")
                self.runs = [*map(np.random.default_rng(0).permutation, self.runs)]
            elif finding.code == "running_mean":
                self.findings[i] = replace(finding, code="unaveraged")
                self.runs = [x + np.arange(len(x)) * np.diff(x, prepend=0) for x in self.runs]

    def __getstate__(self) -> dict[str, object]:
        """A pickled result leaves its data behind, so it is small, and cannot be plotted."""
        return vars(self) | {"runs": [], "paths": (), "live": None}

    def release(self) -> None:
        """Free the observations, and keep what describes them."""
        vars(self).update(self.__getstate__())

    @property
    def size(self) -> int:
        return sum(self.lengths)

    @property
    def replicated(self) -> bool:
        return bool(self.labels)

    @property
    def name(self) -> str:
        return f"column {self.column}" if isinstance(self.column, int) else self.column or "output"

    def observations(self, target: Target) -> list[Array]:
        """Averages over slices of time suit a mean, but would narrow the distribution."""
        if not self.paths or isinstance(target, Mean):
            return self.runs
        return [path.snapshots(n) for path, n in zip(self.paths, self.lengths, strict=True)]

    def source(self, target: Target, recorded: bool = False) -> TrackedSource:
        """With `recorded`, a live series gives only what has been read of it already."""
        live = None if recorded else self.live
        return TrackedSource(live.source() if live else Recorded(*self.observations(target)))

    def averaged(self, target: Target) -> list[Array]:
        """The runs whose mean a mean or a probability is."""
        runs = self.observations(target)
        if isinstance(target, Exceedance):
            return [(run > target.threshold).astype(float) for run in runs]
        return runs


@dataclass
class Dataset:
    """`groups` holds, for each group's label, a series for each name that the user gave."""

    groups: dict[str | None, dict[str, Series]]
    outputs: Sequence[str] = ("",)
    ratios: Sequence[tuple[str, str]] = ()
    controls: dict[str, float] = field(default_factory=dict)
    by: str | None = None
    notes: list[str] = field(default_factory=list)
