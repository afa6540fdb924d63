"""Benchmarks are ratios to a baseline timed in the same run, so they carry across machines."""

import time

import pytest

_ROWS = pytest.StashKey[list]()
_FIGURES = pytest.StashKey[list]()


@pytest.fixture
def figure(request):
    """Lists a measurement whose goal is a limit, not a ratio."""
    return request.config.stash.setdefault(_FIGURES, []).append


@pytest.fixture
def compare(benchmark, request):
    """Time two functions in turn, list the best round of each, and fail if the goal is missed.

    `goal` is the least acceptable baseline time over ours. Times are CPU times; for work in other
    processes, pass `clock=time.perf_counter`. `warm_up` replaces one untimed call of each function.
    Other work on the machine only ever adds time, so a miss is judged after as many rounds again.
    """

    def run(name, ours, baseline, *, goal=None, rounds=7, clock=time.process_time, warm_up=None):
        times = {ours: [], baseline: []}

        def timed(function):
            start = clock()
            function()
            times[function].append(clock() - start)

        for function in [warm_up] if warm_up else times:
            function()
        benchmark.pedantic(lambda: timed(ours), setup=lambda: timed(baseline), rounds=rounds)
        if goal is not None and min(times[baseline]) < goal * min(times[ours]):
            for function in [baseline, ours] * rounds:
                timed(function)
        our_time, baseline_time = min(times[ours]), min(times[baseline])
        ratio = baseline_time / our_time
        request.config.stash.setdefault(_ROWS, []).append((name, our_time, baseline_time, goal))
        assert goal is None or ratio >= goal, f"{name}: {ratio:.2f} times the baseline, not {goal}"
        return our_time, baseline_time

    return run


@pytest.hookimpl(trylast=True)
def pytest_terminal_summary(terminalreporter, config):
    if figures := config.stash.get(_FIGURES, []):
        terminalreporter.section("against limits")
        terminalreporter.line("\n".join(figures))
    rows = config.stash.get(_ROWS, [])
    if not rows:
        return
    width = max(len(name) for name, *_ in rows)
    terminalreporter.section("speed against the baselines")
    terminalreporter.line(f"{'':{width}} {'ours, ms':>9} {'baseline':>9} {'ratio':>6} {'goal':>5}")
    for name, ours, baseline, goal in rows:
        ratio = baseline / ours
        verdict = "" if goal is None else f" {goal:5g}" + " missed" * (ratio < goal)
        terminalreporter.line(
            f"{name:{width}} {1e3 * ours:9.1f} {1e3 * baseline:9.1f} {ratio:6.2f}{verdict}"
        )
