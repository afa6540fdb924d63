"""Searches processes' settings for those on which a procedure does worst."""

import math
import re
from collections.abc import Sequence
from functools import partial

import yaml

from harness.config.serializing import describe
from harness.config.trees import Tree
from harness.errors import UsageError
from harness.loading import catalogue
from harness.loading.building import locate
from harness.results.files import write_text
from harness.results.folder import saving_to
from harness.search import pictures
from harness.search.ranges import Maker, Ranges, by_name, parse_ranges
from harness.search.results import SearchResults, cells_table, concluded
from harness.search.rounds import PROCESS_FILE, Round, Search
from harness.search.sensitivity import FALSE_ALARM_RATE, Profile, most_profiled, profiles
from harness.search.setup import Setup, checked_search
from harness.search.trials import Bounds, Candidate, Trial
from harness.tables import Entry, Row, Table
from harness.text.formatting import quoted

# Where `falsify` looks by default. Nothing can see a change slower than its run, so no time
# constant, mean stay, mean gap between peaks or time to clear a backlog is over 2,000 observations.
FAMILIES: dict[str, Tree] = {
    "time_scales": {
        "fast_time": [0.3, 30],
        "slow_time": [30, 2000],
        "slow_share": [0.002, 0.9],
        "log_sd": [0.05, 1.5],
        "start": [0, 3],
    },
    "markov_chain": {"peak_rarity": [1, 6], "peak_slowdown": [1, 100], "noise_sd": [0.1, 3]},
    # Loads of 50% to 95%: the service rates are 1 and 1.25.
    "mm1": {"arrival_rate": [0.5, 0.95], "initial_customers": [0, 100]},
    "mm1_lifo": {"arrival_rate": [0.625, 1.1875], "initial_customers": [0, 100]},
}

MAX_OBSERVATIONS = 5_000_000
"""The cap on a run, since a search seeks out the cases that take longest."""

_FIRST_SHARE = 1 / 64
_ROUNDS = (Round(12, 8, 1 / 20), Round(4, 0, 1 / 4))
_MEASURE = "silent_miss"


def find_worst(setup: Setup, given: object) -> SearchResults:
    """`given` is the config key `search`."""
    asked = checked_search(setup, given, "process").get("process")
    if by_default := not setup.parts["process"]:
        setup = setup.with_processes(FAMILIES)
    search = Search(setup, "process", _ranges(setup, asked, by_default))
    candidates, study = search.start(setup, most_profiled(search))
    # With one measure, any bound puts the candidates in the same order.
    search.bounds = search.bounds or {g: 0.0 for g in study.guards if g.measure == _MEASURE}
    if not search.bounds:
        known = ", ".join(guard.measure for guard in study.guards)
        raise UsageError(f"say what a failure is, with require.MEASURE=BOUND for any of: {known}")

    worst_first = partial(_worst_first, search.bounds)
    worst = search.narrow(search.measure("round_1", candidates, _FIRST_SHARE), _ROUNDS, worst_first)
    sensitivity = profiles(search, worst)
    confirmed, trials = search.confirm(setup, worst)

    trials = worst_first(trials, len(trials))
    cases, cells = [t.candidate for t in trials], [cell for t in trials for cell in t.cells]
    shown = [g for g in study.guards if g in search.bounds or g.measure in (_MEASURE, "warned")]
    remark = "A search can miss a worse case."
    if any(cell["failed"] for cell in cells):
        remark += " Runs with no result are no silent misses, so the truth may be worse."
    tables = [
        cells_table({"": cells}, shown, f"The worst cases of {cells[0]['procedure']}", remark),
        _settings_table(search, cases, sensitivity),
    ]
    _write_process_files(search, cases)
    found = {case.subject: case.settings for case in cases} if cases[1:] else cases[0].settings
    pages = pictures.profiles(sensitivity)
    return concluded(search, confirmed, found, tables, _verdict(search), pages)


def _verdict(search: Search) -> str:
    if any(each.broken for each in search.shortfalls):
        return "A case that was found breaks require."
    if any(each.fails for each in search.shortfalls):
        return "A case that was found is not shown to keep require."
    return "The worst cases that were found keep require." if search.setup.options.require else ""


def _ranges(setup: Setup, given: object, by_default: bool) -> dict[str, Ranges]:
    """A chosen family has its usual ranges only if it is given none, and keeps what was set."""
    makers = {name: setup.maker("process", name) for name in setup.parts["process"]}
    ranges = by_name("process", given, makers)
    for name, maker in makers.items():
        if by_default:
            ranges[name] = FAMILIES[name] | ranges[name]
        elif not ranges[name]:
            ranges[name] = _usual_ranges(maker, describe(setup.parts["process"][name]))
    return {name: parse_ranges("process", name, ranges[name], makers[name]) for name in makers}


def _usual_ranges(maker: Maker, node: Tree) -> Tree:
    for name, ranges in FAMILIES.items():
        usual = catalogue.node("process", name)
        if locate(name, usual["_target_"]) is maker:
            return {key: ranges[key] for key in ranges if node.get(key, usual[key]) == usual[key]}
    return {}


def _worst_first(bounds: Bounds, trials: list[Trial], count: int) -> list[Trial]:
    slack = {each: -worst.excess if (worst := each.worst(bounds)) else math.inf for each in trials}
    return sorted(trials, key=slack.__getitem__)[:count]


def _settings_table(search: Search, cases: list[Candidate], found: Sequence[Profile]) -> Table:
    effects = {(each.subject, each.setting): _effect(each) for each in found}
    rows = [
        Row([case.subject, key], [Entry(str(x)) for x in (span, case.settings[key], effect)])
        for case in cases
        for key, span in search.ranges[case.subject].items()
        for effect in [effects.get((case.subject, key), "not measured")]
    ]
    note = (
        "Each setting was moved in turn, on further seeds. The last column has the largest clear "
        f"change; chance alone would give any in at most {FALSE_ALARM_RATE:.0%} of searches. A "
        "setting with none may still matter a little, or together with others."
    )
    headings = ["range", "worst at", "moved alone"]
    return Table(["process", "setting"], headings, {"": rows}, "Their settings", note, words=(0, 2))


def _effect(profile: Profile) -> str:
    before = profile.points[0].sample.mean
    if not (clear := [point for point in profile.points if point.is_clear]):
        return "not clear"
    point = max(clear, key=lambda point: abs(point.sample.mean - before))
    form = ".0%" if profile.guard.scale == "rate" else ".3g"
    text = f"{before:{form}} to {point.sample.mean:{form}} at {point.value}"
    return f"{text}, {point.capped:.0%} capped" if point.capped else text


def _write_process_files(search: Search, cases: list[Candidate]) -> None:
    if not (folder := search.setup.folder()):
        return
    names = [re.sub(r"\W", "_", case.subject) for case in cases]
    if len({name.casefold() for name in names}) < len(names):  # some disks ignore case
        names = [f"{name}_{number}" for number, name in enumerate(names, 1)]
    paths = [folder / PROCESS_FILE.format(name) for name in names]
    with saving_to(folder):
        for path, case in zip(paths, cases, strict=True):
            node = describe(search.setup.varied("process", case.subject, case.settings))
            text = yaml.safe_dump({path.stem: node}, sort_keys=False, default_flow_style=None)
            path.parent.mkdir(exist_ok=True)
            write_text(path, f"# A worst case that falsify found\n{text}")
    choice = f"--config-dir {quoted(str(folder))} process={paths[0].stem}"
    search.remarks.append(f"Each case has a process file. To study one, give {choice}")
