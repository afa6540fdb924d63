"""`falsify` and `tune` from Python objects."""

from collections.abc import Mapping

from harness.api.progress import Progress
from harness.api.study import Procedures, Processes
from harness.config.objects import config_of
from harness.engine.session import session
from harness.search.falsifying import MAX_OBSERVATIONS, find_worst
from harness.search.results import SearchResults
from harness.search.setup import Setup
from harness.search.tuning import find_cheapest


def falsify(
    procedure: Procedures,
    process: "Processes | None" = None,
    search: Mapping[str, object] | None = None,
    targets: object = "mean",
    **settings: object,
) -> SearchResults:
    """Search for the processes on which a procedure most often misses with no warning.

    Args:
        procedure: One procedure.
        process: The processes whose settings are searched. By default, four shipped families.
        search: Their ranges, as in `{"process": {"phi": [0.5, 0.99]}}`.
        targets: As for `run_study`.
        **settings: Other keywords of `run_study`. `replications` is the confirmation's, and the
            search spends in proportion. `max_observations` is 5,000,000 unless given. With
            `require`, the search is for a case that breaks it.

    Returns:
        The `Results` of the worst cases on fresh seeds, with their settings as `found`. With
        several processes, `found` has those of each under its name.

    Raises:
        JobError: The fresh seeds show that `require` is broken. It has the `results`.
    """
    settings = {"targets": targets, "max_observations": MAX_OBSERVATIONS} | settings
    config = config_of([] if process is None else process, procedure, settings)
    with session():
        return find_worst(Setup.of(config, Progress()), search)


def tune(
    process: Processes,
    procedure: Procedures,
    search: Mapping[str, object] | None = None,
    require: Mapping[str, object] | None = None,
    **settings: object,
) -> SearchResults:
    """Search for a procedure's cheapest settings that meet `require` on every process.

    Args:
        process: The processes, as for `run_study`.
        procedure: One procedure.
        search: Its ranges, as in `{"procedure": {"batches": [5, 100]}}`. `"measure"` names what is
            made least, if not `sample_size`. `"held_out"` names processes that only confirm.
        require: What the settings must meet, as in `{"coverage": 0.93}`.
        **settings: Other keywords of `run_study`. `replications` is the confirmation's, and the
            search spends in proportion.

    Returns:
        The `Results` of the chosen settings on fresh seeds, with those settings as `found`.

    Raises:
        JobError: The fresh seeds show that even the best settings break `require`. It has the
            `results`.
    """
    config = config_of(process, procedure, settings | {"require": require})
    with session():
        return find_cheapest(Setup.of(config, Progress()), search)
