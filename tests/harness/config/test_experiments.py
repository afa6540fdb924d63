from dataclasses import replace

import pytest

from harness.api.execution import Observer, execute
from harness.api.results import Results
from harness.config.composing import compose_jobs
from harness.config.plan import plan_from_config
from harness.loading import catalogue

# The costliest cells stop here, to keep the test quick.
CAP, LEAGUE_CAP = 12_000_000, 1_000_000
# The leagues' hard processes are there to be refused. "invalid" is a peer that returns NaN.
REFUSALS = {"degenerate", "no_steady_state", "insufficient_data", "invalid"}


def thinned(plan):
    """Each process and target, and each procedure with each swept setting. Planning has checked
    every pairing of them."""
    firsts = {}
    for cell in plan.cells:
        firsts.setdefault((cell.process.name, cell.target), cell)
        firsts.setdefault(cell.procedure.label, cell)
    kept = set(map(id, firsts.values()))
    return replace(plan, cells=[cell for cell in plan.cells if id(cell) in kept])


@pytest.mark.parametrize("name", catalogue.names("experiment"))
def test_every_experiment_runs_at_a_tiny_size(name):
    cap, refusals = (LEAGUE_CAP, REFUSALS) if name.startswith("league") else (CAP, set())
    overrides = [f"experiment={name}", "replications=1", "jobs=1", f"max_observations={cap}"]
    plan = plan_from_config(compose_jobs(overrides)[0].config, name)
    results = execute(thinned(plan), None, Observer())
    statuses = results.replications["status"]
    assert results.complete
    assert "ok" in set(statuses) <= {"ok", "capped", *refusals}, set(
        results.replications["message"]
    )
    assert max(map(len, repr(Results.of(results)).splitlines())) <= 80
