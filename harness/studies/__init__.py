"""The kinds of study. Each says what a replication records and how rows are summarized."""

from harness.studies.interval import IntervalStudy
from harness.studies.selection import SelectionStudy
from harness.studies.study import Study
from harness.studies.variance import VarianceStudy
from harness.studies.warmup import WarmupStudy

STUDIES: dict[str, Study] = {
    study.name: study
    for study in (IntervalStudy(), VarianceStudy(), WarmupStudy(), SelectionStudy())
}
