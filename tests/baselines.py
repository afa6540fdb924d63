"""Makes the shipped baselines from the catalogue: python -m tests.baselines [NAME ...]

With no name, it makes those that are missing. Making one again moves its reference, so use
`check --accept` for a procedure that has merely changed.
"""

import argparse
import math
import re
import shutil
import time
from collections.abc import Iterator
from dataclasses import MISSING, dataclass, fields, replace
from functools import cache
from itertools import islice, product

from harness import UsageError
from harness.api.execution import Observer, execute
from harness.config.composing import compose_jobs
from harness.config.left_at_default import KEY
from harness.config.plan import plan_from_config
from harness.config.stored import stored_plan
from harness.gate.baseline import BASELINES, store
from harness.loading import catalogue
from harness.loading.targets import parse_target
from harness.results.summary import records
from harness.studies.outcomes import has_answer
from harness.studies.study import has_steady_state
from procedures import Quantile, Request, SettingError
from procedures.base import IntervalProcedure
from procedures.settings import declarations
from tests.scenarios import (
    DELTA,
    EFFORTS,
    LONGEST_RUN,
    MEAN_RUN,
    QUANTILE_RUN,
    QUEUE,
    SCENARIOS,
    WARNINGS,
    Scenario,
)

REPLICATIONS = 1600
# A pilot that is this far below its nominal level is of a process that the procedure is not for.
_UNSUITED = 0.2
# If a replication takes longer, an easier form of the scenario is sought.
_MOST_SECONDS = 0.005
# The same for a cell that is not essential, which is then left out.
_MOST_SPARE_SECONDS = 0.0025
# A fixed run is halved, down to this length, while a replication takes longer than this.
_SHORTEST_RUN, _QUICK_SECONDS = 500, 0.0015
# The rules have a baseline of their own, so they need not be tried with every procedure.
_SHARED_CHOICES = {"warmup"}
_FEW_BATCHES = {"n": 12_000, "warmup": 2_000, "batches": 5}


@dataclass(frozen=True)
class Cell:
    scenario: Scenario
    process: dict
    settings: dict
    request: dict


def config_of(name: str, cells: list[Cell]) -> dict:
    """One study with just these cells. Each has a process of its own, named for its scenario."""
    sizes = _sizes(name) | _with_less_effort(catalogue.node("procedure", name))
    procedures, restrictions = {}, {}
    for cell in cells:
        label = "-".join([name, *(f"{key}-{value}" for key, value in cell.settings.items())])
        # The plain one follows its file's defaults. The others are nodes, and follow the class's.
        procedures[label] = (_unlike_class(name) if cell.settings else {}) | sizes | cell.settings
        restrictions.setdefault(label, []).append(cell.scenario.name)
    return {
        "process": {cell.scenario.name: cell.process for cell in cells},
        "procedure": procedures,
        "restrict_processes": restrictions,
        "per_process": {cell.scenario.name: cell.request for cell in cells},
        "delta": DELTA,
        KEY: {"values": {}, "files": {"procedure": [name]}},
    }


def _with_less_effort(node: dict) -> dict:
    """The settings of a node, at any depth, that EFFORTS changes."""
    inner = {key: value for key, value in node.items() if isinstance(value, dict)}
    changed = {key: inner[key] | less for key in inner if (less := _with_less_effort(inner[key]))}
    return changed | {key: EFFORTS[key] for key in node if node[key] != EFFORTS.get(key, node[key])}


def _unlike_class(name: str) -> dict:
    usual = {field.name: field.default for field in fields(_procedure(name))}
    node = catalogue.node("procedure", name)
    return {key: value for key, value in node.items() if value != usual.get(key, MISSING)}


@cache
def _procedure(name: str):
    return catalogue.load("procedure", name)


@cache
def _sizes(name: str) -> dict:
    """A shorter run than the default, and a fixed one shorter still if it is slow."""
    procedure = _procedure(name)
    if not hasattr(procedure, "n"):
        return {}
    if getattr(procedure, "sequential", False):
        return {"n": LONGEST_RUN}
    target = 0.7 if Quantile in getattr(procedure, "targets", ()) else "mean"
    n = (QUANTILE_RUN if target == 0.7 else MEAN_RUN) // min(4, getattr(procedure, "runs", 1) or 1)
    less = _with_less_effort(catalogue.node("procedure", name))
    n = working = min(procedure.n or n, n)
    while n >= _SHORTEST_RUN:
        config = _of_catalogue([], {name: {"n": n} | less}, targets=[target])
        pilot = _pilot(name, config | {"process": {"queue": QUEUE}})
        if pilot is None or pilot["failed"] > pilot["replications"] / 10:
            break
        n, working = n // 2 * (pilot["seconds"] > _QUICK_SECONDS), n
    return {"n": working}


def _run(name: str, config: dict, command: str | None = None, **options):
    common = {"jobs": 1, "report": False, "max_observations": 30_000_000}
    plan = stored_plan(common | config | options, name, None, follow=True)
    return execute(plan, None, Observer(), command=command)


def _pilot(name: str, config: dict, replications: int = 16) -> dict | None:
    """The summary of a study of one cell, or None if the procedure does not take that cell."""
    try:
        results = _run(name, config, replications=replications, seed=2)
    except UsageError:
        return None
    rows = results.replications
    texts = (
        [*rows["message"], *"; ".join(rows["warnings"].dropna()).split("; ")]
        if "warnings" in rows
        else []
    )
    openings = {tuple(re.findall("[a-z]+", text)[:3]) for text in texts if text}
    # The median leaves out the time that the first run takes to load its code.
    return records(results.summary)[0] | {
        "seconds": results.seconds.median(),
        "objections": openings,
        # On series so nearly constant, the other intervals depend on the processor's rounding.
        "collapses": "low" in rows and (rows["low"] == rows["high"]).mean() > 0.5,
    }


def _forms(procedure: object, scenario: Scenario) -> Iterator[Cell]:
    """The alternatives within a scenario that the procedure takes."""
    sequential = getattr(procedure, "sequential", False)
    if scenario.sequential_only and not sequential:
        return
    precisions = scenario.precisions if sequential else [{}]
    for process, settings in product(scenario.processes, scenario.settings):
        requests = (
            {"targets": [target], "confidence": scenario.confidence} | precision
            for target, precision in product(scenario.targets, precisions)
            if _takes(procedure, Request(parse_target(target), scenario.confidence, **precision))
        )
        if all(hasattr(procedure, key) for key in settings) and (request := next(requests, None)):
            yield Cell(scenario, process, settings, request)


def _takes(procedure: object, request: Request) -> bool:
    try:
        if isinstance(procedure, IntervalProcedure):
            procedure.check(request)
    except SettingError:
        return False
    return True


def _level(pilot: dict) -> float:
    rates = (pilot.get(measure, math.nan) for measure in ("coverage", "pcs", "best_kept"))
    return next(filter(math.isfinite, rates), 1 - pilot["failed"] / pilot["replications"])


def choose_warnings(name: str, scenarios: list[Scenario]) -> Iterator[Cell]:
    """Those that bring out a new warning or refusal, and the first where it is a close call."""
    seen = set()
    for cell in (cell for each in scenarios for cell in islice(_forms(_procedure(name), each), 1)):
        pilot = _pilot(name, config_of(name, [cell]))
        if pilot is None or pilot["seconds"] > _MOST_SPARE_SECONDS or pilot["collapses"]:
            continue
        kinds = pilot["objections"] | ({"sometimes"} if 0 < pilot["warned"] < 1 else set())
        if kinds - seen and (pilot["failed"] < pilot["replications"] or not has_answer(pilot)):
            seen |= kinds
            yield cell


def choose(name: str, scenario: Scenario) -> Cell | None:
    """The first form that suits the procedure in every way, or else the nearest to that."""
    ranked = []
    for cell in _forms(_procedure(name), scenario):
        if (pilot := _pilot(name, config_of(name, [cell]))) is None:
            continue
        quick = pilot["seconds"] <= (_MOST_SECONDS if scenario.essential else _MOST_SPARE_SECONDS)
        answers = pilot["failed"] < pilot["replications"]
        if answers and _level(pilot) < scenario.confidence - _UNSUITED / 2:  # too close to call
            pilot = _pilot(name, config_of(name, [cell]), 80 if quick else 32)
        suited = _level(pilot) >= scenario.confidence - _UNSUITED
        deletes = not scenario.transient or pilot["warmup"] > 0
        if suited and quick and deletes:
            return cell
        if answers and (quick or (scenario.essential and pilot["seconds"] < 10 * _MOST_SECONDS)):
            doublings = math.ceil(math.log2(max(1, pilot["seconds"] / _MOST_SECONDS)))
            ranked.append(((suited, -doublings, deletes, suited or _level(pilot)), cell))
    return max(ranked, key=lambda pair: pair[0])[1] if ranked else None


def cells_of(name: str) -> list[Cell]:
    """A cell for each scenario that applies, and each choice that is no catalogue entry's."""
    procedure = _procedure(name)
    study = getattr(procedure, "study", "interval")
    cells = [cell for scenario in SCENARIOS[study] if (cell := choose(name, scenario))]
    if not cells:
        raise UsageError(f"no scenario suits {name}; add one to tests/scenarios.py")
    cells += choose_warnings(name, WARNINGS.get(study, []))
    nodes = {each: catalogue.node("procedure", each) for each in catalogue.names("procedure")}
    for key, declaration in declarations(type(procedure)).items():
        for choice in declaration.choices if key not in _SHARED_CHOICES else ():
            if isinstance(choice, str) and nodes[name] | {key: choice} not in nodes.values():
                variant = replace(
                    cells[0].scenario,
                    name=f"{cells[0].scenario.name}-{choice}",
                    processes=[cells[0].process],
                    settings=[{key: choice}],
                )
                cells += filter(None, [choose(name, variant)])
    return cells


def _of_catalogue(process: list[str], procedure: dict[str, dict], **options) -> dict:
    files = {"process": process, "procedure": list(procedure)}
    nodes = {"process": {name: {} for name in process}, "procedure": procedure}
    return nodes | options | {KEY: {"values": {}, "files": files}}


def _processes() -> dict:
    """Each process that has a steady state, against its mean, distribution and quantiles."""
    models = {name: catalogue.load("process", name) for name in catalogue.names("process")}
    own = {}
    for name, model in models.items():
        if hasattr(model, "blocks") and has_steady_state(model):
            own[name] = {"targets": ["mean"]}
            if hasattr(model, "cdf") and model.cdf(x := float(f"{model.quantile(0.4):.3g}")) < 1:
                own[name]["targets"].append(f"above:{x}")
                # Batches tie at an atom, and give no interval.
                own[name]["targets"] += [0.8] * math.isclose(model.cdf(model.quantile(0.8)), 0.8)
    return _of_catalogue(
        list(own), {"nbm": _FEW_BATCHES, "sectioning": _FEW_BATCHES}, per_process=own
    )


def _variances() -> dict:
    """The same for the variance parameter."""
    models = {name: catalogue.load("process", name) for name in catalogue.names("process")}
    truths = {name: getattr(model, "variance_parameter", None) for name, model in models.items()}
    names = [name for name, truth in truths.items() if truth and math.isfinite(truth)]
    return _of_catalogue(names, {"nbm": _FEW_BATCHES}, study="variance")


def _quantile_variances() -> dict:
    """The experiment of that name, with only its short batches."""
    short = "sweep.procedure.batch_size=[256,1024]"
    [job] = compose_jobs(["experiment=quantile_variance", short, "report=false", "jobs=1"])
    return job.config


def _problems() -> dict:
    """Each selection problem of the catalogue."""
    names = catalogue.names("process")
    problems = [name for name in names if hasattr(catalogue.load("process", name), "members")]
    return _of_catalogue(
        problems, {"rinott": {}, "rinott_plus": {"first_stage": 2000, "batch_size": 200}}
    )


def _warmups() -> dict:
    """Each warm-up rule before an interval, where it must delete and where it must warn."""
    rules = declarations(type(_procedure("nbm")))["warmup"].choices
    wanted = [
        each
        for each in (*SCENARIOS["interval"], *WARNINGS["interval"])
        if each.name in ("slow_start", "trend")
    ]
    config = _of_catalogue([], {"nbm": _sizes("nbm")}, sweep={"procedure": {"warmup": rules}})
    return config | {"process": {each.name: each.processes[0] for each in wanted}}


def _families() -> dict:
    """Several targets at once: by `jointly`, and by Bonferroni's rule."""
    procedures = {"steady": {}, "n_steady": {"n": 4000}, "sectioning": {"n": 4000, "batches": 8}}
    config = _of_catalogue([], procedures, targets=[0.7, 0.9], joint=True, bonferroni=[])
    return config | {"process": {"queue": QUEUE}}


SHARED = {
    "all_processes": _processes,
    "all_variance_parameters": _variances,
    "all_selection_problems": _problems,
    "all_warmup_rules": _warmups,
    "joint_targets": _families,
    "quantile_variance": _quantile_variances,
}
# These are held to their published tables.
EXPERIMENTS = ("sqsts_mm1",)


def all_names() -> list[str]:
    return [*catalogue.names("procedure"), *SHARED, *EXPERIMENTS]


def make(name: str, replications: int = REPLICATIONS):
    command = f"python -m tests.baselines {name}"
    if name in EXPERIMENTS:
        [job] = compose_jobs(
            [f"experiment={name}", "require.published=agrees", "report=false", "jobs=1"]
        )
        return execute(plan_from_config(job.config, name), None, Observer(), command=command)
    config = SHARED[name]() if name in SHARED else config_of(name, cells_of(name))
    return capped(_run(name, config, command, replications=replications))


def capped(results):
    """With a limit on observations that soon stops a procedure which a bug keeps from stopping."""
    limit = 10 * int(results.replications["sample_size"].max())
    return replace(results, config=results.config | {"max_observations": limit})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", metavar="NAME", nargs="*", help="a procedure, or a shared one")
    missing = [name for name in all_names() if not (BASELINES / name).exists()]
    names = parser.parse_args().names or missing
    for name in set(names) - set(all_names()):
        parser.error(str(catalogue.unknown("baseline", name, all_names())))
    for name in names:
        start, results = time.process_time(), make(name)
        shutil.rmtree(BASELINES / name, ignore_errors=True)
        store(BASELINES / name, results, {}, print, abridge=True)
        seconds = time.process_time() - start
        print(f"{name}: {len(results.summary)} cells in {seconds:.0f} CPU seconds", flush=True)


if __name__ == "__main__":
    main()
