"""The promise of `require.coverage` as an assertion, for a user's test suite."""

import math
from dataclasses import replace
from typing import Any

from harness.api import promises
from harness.api.execution import execute
from harness.api.progress import Observer
from harness.api.study import plan_study
from harness.errors import UsageError
from harness.gate import working_tree
from harness.results.requirements import RATE_MARGIN
from harness.text.formatting import cell_label, one_line
from procedures.settings import is_number


def assert_covers(process: Any, procedure: Any, at_least: float = 0.93, **settings: Any) -> None:
    """Raise AssertionError unless a procedure covers often enough. It runs until it can tell.

    If every cell covers with a chance of `at_least` or more, this passes at least 99% of the time.
    If one is 2 points or more below that, it fails at least 99% of the time. A run that fails is
    a miss. For a selection procedure, a correct selection counts as covering.

    Args:
        process: A process with a known true value, or several, as for `run_study`.
        procedure: A procedure, or several.
        at_least: The coverage that is enough, as a fraction.
        settings: Keywords of `run_study`, such as `targets` and `precision`. `jobs` is 1 unless
            given. `replications` is the most to run; a cell that is undecided by then fails.
    """
    if not (is_number(at_least) and RATE_MARGIN < at_least < 1):
        raise UsageError(f"at_least must be a fraction such as 0.93, not {at_least!r}")
    for name in settings.keys() & {"output", "require", "shard", "mc_error"}:
        raise UsageError(f"assert_covers takes no {name}; use run_study for that")
    plan = plan_study(process, procedure, {"jobs": 1} | settings)
    if not (measures := [guard.measure for guard in plan.study.guards if guard.nominal]):
        raise UsageError(f"a {plan.study.name} study has no coverage; use run_study with require")
    for columns in (cell.columns for cell in plan.cells):
        if math.isnan(columns["truth"]) and "truth_se" not in columns:
            raise UsageError(f"{cell_label(columns)} has no true value. Pass it as truth=VALUE.")
    working_tree.refuse_stale_copies(plan)

    first = replace(plan.options, replications=min(plan.options.replications, promises.FIRST_LOOK))
    results = execute(replace(plan, options=first), None, Observer())
    require: dict[str, Any] = {
        name: at_least for name in measures if results.summary[name].notna().any()
    }
    require["max_replications"] = settings.get("replications")
    plan = replace(plan, config=plan.config | {"require": require})
    failures = [each.text for each in promises.decide(plan, results, Observer()) if each.fails]
    tested = [f"Tested {file}" for file in working_tree.files_of(plan)]
    if failures:
        messages = results.replications.query("status != 'ok'")["message"][:1]
        failures += [f"Some runs failed, such as with {message}" for message in messages]
        raise AssertionError("\n".join([*map(one_line, failures), *tested]))
    for line in tested:
        print(line)
