"""Measures `steady` and `n_steady` against their targets: python -m tests.benchmarks.measure_steady

It writes a row for each cell, and their summary, to results/steady/. It resumes from results/runs/.
Name parts to run only those; --share 0.1 runs a tenth of the replications, and --only steady redoes
that procedure's rows and keeps the others.
"""

import argparse
from pathlib import Path

import pandas as pd

import harness
from harness.loading import catalogue
from procedures.mean import NSkart, Skart
from procedures.quantile import SQSTS, FQuest
from procedures.steady import NSteady, Steady
from processes import IID, LongMemory, TimeScales
from tests.benchmarks.steady_targets import TUNING, write_targets
from tests.benchmarks.unseen import MEAN_ONLY, WITH_QUANTILES

FOLDER = Path("results/steady")
HELD_OUT = ["arma", "artop", "mm1", "mh21", "mm1_lifo", "level_shift", "mm1_count", "mm1_light"]
HELD_OUT += ["heavy_tail", "two_state", "central_server"]
STEADY = TUNING + HELD_OUT
DRIFTING = ["trend", "random_walk", "overloaded"]
QUEUES = ["mm1", "mm1_heavy", "mh21", "mm1_lifo", "tandem", "mm1_count", "mm1_light"]
QUEUES += ["central_server"]
SLOW = ["two_scale", "slow_start"]
QUANTILES = [0.05, 0.5, 0.95]
TABLE_1 = [0.3, 0.5, 0.7, 0.9, 0.95, 0.99, 0.995]
LONG_MEMORY = {f"long_memory({hurst})": LongMemory(hurst=hurst) for hurst in (0.7, 0.85)}
LEVELS = {"confidence": [0.9, 0.99]}
COLUMNS = ["process", "procedure", "target", "p", "precision", "confidence", "replications"]
COLUMNS += ["failed", "coverage", "coverage_se", "silent_miss", "silent_miss_se", "warned"]
COLUMNS += ["half_length", "half_length_se", "sample_size", "sample_size_se"]
COLUMNS += ["extra_effective_size"]


def ours(lengths=(8_000, 100_000), sequential=True, long_memory=True):
    named = {"steady": Steady(long_memory=long_memory)} if sequential else {}
    return named | {f"n_steady({n})": NSteady(n=n, long_memory=long_memory) for n in lengths}


def sequential(names, rival, rival_replications, replications=2000, **options):
    yield names, ours(()), replications, options
    if rival:
        yield names, rival, rival_replications, options | {"max_observations": 100_000_000}


def quantile():
    sqsts = {"sqsts": SQSTS()}
    yield from sequential(STEADY, sqsts, 100, targets=QUANTILES)
    yield from sequential(["multimodal", "mm1_heavy", "mm1_light"], sqsts, 100, targets=[0.3, 0.9])


def table1():
    """SQSTS's side of these cells is in results/table1."""
    yield ["mm1_heavy"], ours(()), 2000, {"targets": [0.99, 0.995]}
    yield ["mm1_heavy"], ours(()), 2000, {"targets": TABLE_1, "precision": 0.02}


def mean():
    light = [name for name in STEADY if name not in (*SLOW, "heavy_tail", "iid")]
    yield from sequential(light, None, 0, precision=[None, 0.075])
    yield from sequential(SLOW, None, 0, precision=[None, 0.005])
    yield from sequential(["iid"], None, 0)  # its mean is 0, so it has no relative precision
    yield from sequential(["heavy_tail"], None, 0, 1000)
    yield [*QUEUES, "artop"], {"skart": Skart()}, 500, {"precision": 0.075}


def drift():
    yield from sequential(DRIFTING, None, 0, 100, targets=["mean", 0.5, 0.95])


def recorded():
    yield STEADY + DRIFTING, ours(sequential=False), 2000, {"targets": ["mean", 0.5, 0.95]}
    small = ours((300, 2_000), sequential=False)
    yield ["iid", "exponential"], small, 2000, {"targets": ["mean", *QUANTILES]}
    yield STEADY, {"n_skart": NSkart(n=100_000)}, 200, {}
    yield STEADY, {"fquest": FQuest(n=100_000)}, 200, {"targets": [0.5, 0.95]}


def levels():
    names = ["iid", "tandem", "arma", "mm1_lifo", "mm1_light", "central_server"]
    yield names, ours([8_000]), 2000, {"targets": ["mean", 0.8], **LEVELS}


def unseen():
    rivals = {"skart": Skart(), "n_skart(100000)": NSkart(n=100_000)}
    yield WITH_QUANTILES, ours(), 1000, {"targets": ["mean", 0.95]}
    yield MEAN_ONLY, ours(), 1000, {}
    yield [*WITH_QUANTILES, *MEAN_ONLY], rivals, 1000, {}


def memory():
    """On a seed of its own, since a result on seed 1 led to a change in `steady`."""
    yield LONG_MEMORY, ours(), 800, {"targets": ["mean", 0.95], "seed": 2}


def scales():
    """Without the allowance for long memory. `unseen` has these processes with it."""
    names = ["three_scales", "nine_scales_0.7", "nine_scales_0.85"]
    yield names, ours([8_000], long_memory=False), 1000, {"targets": ["mean", 0.95]}


def faint_components(time, start=1.0):
    """Slow parts that add 1.4, 2.8 and 7 times the fast part's variance parameter of 3.1.

    Weaker ones do little harm, and stronger ones are seen.
    """
    odds = {ratio: ratio * 3.1 / (2 * time) for ratio in (1.4, 2.8, 7)}
    return {
        f"{time}/{ratio}": TimeScales(
            fast_time=1.5, slow_time=time, slow_share=x / (1 + x), start=start
        )
        for ratio, x in odds.items()
    }


def faint():
    options = {"targets": ["mean", 0.9]}
    looks = {f"steady({n})": Steady(first_look=n) for n in (8192, 24_576, 32_768)}
    yield faint_components(2000), looks, 1000, options
    yield faint_components(8000), {"steady(32768)": Steady(first_look=32_768)}, 1000, options
    for time in (1000, 500, 250):
        yield faint_components(time), ours([8_000], sequential=False), 1000, options
    yield faint_components(10), ours([320], sequential=False), 1000, options
    ten_runs = {"n_steady(10 runs of 800)": NSteady(n=800, runs=10)}
    yield faint_components(25, start=3.0), ten_runs, 1000, options


def paired(*arguments):
    default = {f"default {name}": each for name, each in ours(*arguments).items()}
    return ours(*arguments, long_memory=False) | default


def cost():
    names = [name for name in STEADY if name != "heavy_tail"]
    yield names, paired(), 60, {"targets": ["mean", 0.5, 0.95]}


def precise():
    yield [*QUEUES, "artop"], paired(()), 100, {"precision": 0.075}
    yield ["mm1", "mh21", "mm1_lifo"], paired(()), 100, {"targets": [0.5], "precision": 0.1}


PARTS = {f.__name__: f for f in (quantile, mean, recorded, table1, drift, levels, unseen)}
PARTS |= {f.__name__: f for f in (memory, scales, cost, precise, faint)}
UNLISTED = {"exponential": IID(distribution="expon")} | LONG_MEMORY | WITH_QUANTILES | MEAN_ONLY


def process(name):
    return UNLISTED.get(name) or catalogue.load("process", name)


def study_rows(part, share, jobs, only):
    for i, (names, procedures, replications, options) in enumerate(PARTS[part]()):
        if only and only not in procedures:
            continue
        results = harness.run_study(
            names if isinstance(names, dict) else {name: process(name) for name in names},
            {only: procedures[only]} if only else procedures,
            replications=round(share * replications),
            output=f"results/runs/steady/{part}{i}",
            report=False,
            jobs=jobs,
            **options,
        )
        yield results.summary.reindex(columns=COLUMNS)


def measure(part, share, jobs, only):
    tables = list(study_rows(part, share, jobs, only))
    if only:
        stored = pd.read_csv(FOLDER / f"{part}.csv")
        tables.append(stored[stored["procedure"] != only])
    table = pd.concat(tables)
    FOLDER.mkdir(exist_ok=True)
    table.to_csv(FOLDER / f"{part}.csv", index=False, float_format="%.6g")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(PARTS))
    parser.add_argument("--share", type=float, default=1.0)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--only", metavar="PROCEDURE")
    arguments = parser.parse_args()
    for name in arguments.parts or PARTS:
        measure(name, arguments.share, arguments.jobs, arguments.only)
    if all((FOLDER / f"{name}.csv").exists() for name in PARTS):
        write_targets(FOLDER)
