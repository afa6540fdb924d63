"""Measures the methods for several outputs: python -m tests.benchmarks.measure_several_outputs

It writes results/several_outputs/table.csv. Each interval comes from `harness.analyze`, so the
figures include its choice of warm-up and of batches. Every replication counts, warned of or not.
"""

import csv
from collections import defaultdict
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

from harness import analyze
from processes import MM1, Multimodal
from tests.support import Simulated

TABLE = Path("results/several_outputs/table.csv")
SEED = 1
REPLICATIONS = 500
LENGTH = 50_000
RUNS, RUN_LENGTH = 10, 5000
SERVICE = 0.8  # the mean service time; the mean gap between arrivals is 1
OTHER_SERVICE = 0.75
RIVALS = {"far apart": (0.8, 0.78, 0.75, 0.7), "close": (0.8, 0.78, 0.77, 0.76)}


def mean_wait(service):
    return service**2 / (1 - service)


def queue(uniforms, service=SERVICE):
    """M/M/1 from empty, by inversion. Row i has the service and gap that end in its wait."""
    services, gaps = -service * np.log(uniforms[0]), -np.log(uniforms[1])
    walk = np.cumsum(services - gaps)
    wait = walk - np.minimum.accumulate(np.minimum(walk, 0))
    return {"wait": wait, "service": services, "gap": gaps}


def covers(result, truth):
    return result.low <= truth <= result.high


def one_run(rng, seen):
    uniforms = rng.random((2, LENGTH))
    frame, truth = pd.DataFrame(queue(uniforms)), mean_wait(SERVICE)
    joint = analyze(frame, column=["wait", "service", "gap"], joint=True)
    truths = [truth, SERVICE, 1]
    seen["joint region of 3 means"].append(joint[0].region.contains(truths))
    seen["Bonferroni intervals for 3 means"].append(all(map(covers, joint, truths)))
    plain, ratio = analyze(frame, column="wait", ratio="wait/service")
    seen["plain mean"].append(covers(plain, truth))
    seen["ratio of wait to service"].append(covers(ratio, truth / SERVICE))
    (controlled,) = analyze(frame, column="wait", control={"service": SERVICE, "gap": 1})
    seen["control variates on batches"].append(covers(controlled, truth))
    errors = [(result.estimate - truth) ** 2 for result in (controlled, plain)]
    seen["saved: control variates on batches"].append(errors)


def several_runs(rng, seen):
    uniforms, others = rng.random((2, RUNS, 2, RUN_LENGTH))
    first = [queue(u)["wait"] for u in uniforms]
    common, apart = ([queue(u, OTHER_SERVICE)["wait"] for u in us] for us in (uniforms, others))
    gap = mean_wait(OTHER_SERVICE) - mean_wait(SERVICE)
    # One run fewer keeps the run numbers from matching, and so calls for Welch's interval.
    for name, second in (("paired difference", common), ("Welch's difference", apart[1:])):
        seen[name].append(covers(analyze({"a": first, "b": second}, compare="a")[2], gap))
    errors = [(np.mean(second) - np.mean(first) - gap) ** 2 for second in (common, apart)]
    seen["saved: common random numbers"].append(errors)

    half, truth = RUNS // 2, mean_wait(SERVICE)
    mirrored = first[:half] + [queue(1 - u)["wait"] for u in uniforms[:half]]
    seen["saved: antithetic pairs"].append([(np.mean(x) - truth) ** 2 for x in (mirrored, first)])

    for spacing, services in RIVALS.items():
        paired = {service: [queue(u, service)["wait"] for u in uniforms] for service in services}
        singles = {service: queue(rng.random((2, LENGTH)), service)["wait"] for service in services}
        means = np.array([mean_wait(service) for service in services])
        gaps = [mean - np.delete(means, i).min() for i, mean in enumerate(means)]
        for design, data in (("paired runs", paired), ("one run each", singles)):
            results, name = analyze(data, best="min")[len(services) :], f"{spacing}, {design}"
            seen[f"comparisons with the best, {name}"].append(all(map(covers, results, gaps)))
            seen[f"subset holds the best, {name}"].append(results[-1].could_be_best)
            seen[f"size: subset, {name}"].append(sum(result.could_be_best for result in results))


def distributions(rng, seen):
    modes, mm1 = Multimodal(), MM1(arrival_rate=1, service_rate=1 / SERVICE)
    spare = 1 / SERVICE - 1
    laws = {
        "M/M/1": (
            mm1,
            lambda x: np.where(x > 0, 1 - SERVICE * np.exp(-spare * x), 0),
            lambda x: SERVICE * spare * np.exp(-spare * x),
        ),
        "multimodal": (
            modes,
            lambda x: stats.norm.cdf(x[:, None], modes.means, modes.sds) @ modes.weights,
            lambda x: stats.norm.pdf(x[:, None], modes.means, modes.sds) @ modes.weights,
        ),
    }
    for name, (process, below, density) in laws.items():
        run = Simulated(process, int(rng.integers(2**32))).first(LENGTH)
        found = analyze(run, distribution=True)[0].distribution
        for kind, band, truth in (
            ("histogram", found.probability, np.diff(below(found.edges))),
            ("density", found.density, density(found.points)),
        ):
            hits, common = (band.low <= truth) & (truth <= band.high), truth > truth.max() / 20
            seen[f"{kind}, {name}, where over 1/20 of its peak"].append(hits[common].mean())
            seen[f"{kind}, {name}, elsewhere"].append(hits[~common].mean())


def summary(name, values):
    values = np.array(values, dtype=float)
    kind, _, method = name.rpartition(": ")
    if kind == "saved":  # one less a ratio of mean squared errors, by the delta method
        ratio = values[:, 0].sum() / values[:, 1].sum()
        error = stats.sem(values[:, 0] - ratio * values[:, 1]) / values[:, 1].mean()
        return (
            method,
            "mean squared error saved %",
            f"{100 - 100 * ratio:.1f}",
            f"{100 * error:.1f}",
        )
    if kind == "size":
        return method, "systems kept of 4", f"{values.mean():.2f}", f"{stats.sem(values):.2f}"
    return name, "coverage %", f"{100 * values.mean():.1f}", f"{100 * stats.sem(values):.1f}"


def main():
    seen = defaultdict(list)
    for key, experiment in enumerate((one_run, several_runs, distributions)):
        for replication in range(REPLICATIONS):
            experiment(np.random.default_rng([SEED, key, replication]), seen)
    with TABLE.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["method", "measure", "value", "standard_error", "replications"])
        writer.writerows([*summary(name, values), len(values)] for name, values in seen.items())
    print(TABLE.read_text())


if __name__ == "__main__":
    main()
