"""Sums up the cells in results/steady/ as targets.md. `measure_steady` calls it last."""

import numpy as np
import pandas as pd

TUNING = ["iid", "ar1", "mm1_heavy", "tandem", "multimodal", "two_scale", "slow_start"]
DISCRETE = ["mm1_count", "two_state"]
# Where the rivals' intervals are not stretched by a transient or a valley.
CLASSIC = ["iid", "ar1", "arma", "artop", "mm1", "mm1_heavy", "mh21", "mm1_lifo", "tandem"]
PROBLEM = ["process", "target", "p", "precision"]


def geometric_mean(ratios):
    usable = ratios[np.isfinite(ratios) & (ratios > 0)]
    return f"{np.exp(np.log(usable).mean()):.2f} over {len(usable)} cells"


def place(cell):
    parts = [cell["process"], "mean" if pd.isna(cell["p"]) else f"p = {cell['p']:g}"]
    if pd.notna(cell["precision"]):
        parts.append(f"{100 * cell['precision']:g}%")
    size = cell["procedure"].partition("(")[2].rstrip(")")
    return ", ".join([*parts, f"n = {int(size):,}"] if size else parts)


def extreme(cells, column, lowest=False, percent=True):
    cell = cells.sort_values(column, ascending=lowest).iloc[0]
    if not percent:
        return f"{cell[column]:.2f} ({place(cell)})"
    return f"{100 * cell[column]:.1f}% ({place(cell)})"


def beside(ours, rivals):
    cells = ours.merge(rivals, on=PROBLEM, suffixes=("", "_rival"))
    size = cells["sample_size"] / cells["sample_size_rival"]
    length = cells["half_length"] / cells["half_length_rival"]
    return cells.assign(size=size, length=length, efficiency=length * np.sqrt(size))


def by_half(label, target, cells, *arguments, **options):
    tuned = cells["process"].isin([*TUNING, "trend"])
    for name, half in (("tuning", cells[tuned]), ("held-out", cells[~tuned])):
        yield f"{label}, {name} processes", target, extreme(half, *arguments, **options)


def quantiles(read, table1):
    cells, long_runs = read("quantile"), read("table1")
    ours, sqsts = cells[cells["procedure"] == "steady"], cells[cells["procedure"] == "sqsts"]
    published = table1[table1["procedure"] == "sqsts"]
    free, precise = beside(ours, sqsts), beside(long_runs.dropna(subset="precision"), published)
    continuous = ours[(ours["half_length"] > 0) & ~ours["process"].isin(DISCRETE)]
    average = f"{100 * continuous['coverage'].mean():.1f}% over {len(continuous)} cells"
    classic = free[free["process"].isin(CLASSIC)]
    yield from by_half("Lowest coverage", "93.5%", ours, "coverage", lowest=True)
    yield "Average coverage of continuous cells", "95 to 96.5%", average
    yield "Sample size over SQSTS's", "0.5", geometric_mean(free["size"])
    yield "The same, highest cell", "2", extreme(free, "size", percent=False)
    yield "Half-length x sqrt(n) over SQSTS's", "1.15", geometric_mean(free["efficiency"])
    yield "The same, classic processes alone", "", geometric_mean(classic["efficiency"])
    yield "Lowest coverage on Table 1", "93.5%", extreme(long_runs, "coverage", True)
    yield "Sample size over SQSTS's at 2%", "1.10", geometric_mean(precise["size"])
    yield "The same, highest cell", "1.10", extreme(precise, "size", percent=False)


def means(read):
    cells = read("mean")
    ours = cells[cells["procedure"] == "steady"]
    heavy, artop = ours["process"] == "heavy_tail", ours["process"] == "artop"
    both = beside(ours, cells[cells["procedure"] == "skart"])
    yield from by_half("Lowest coverage", "93.5%", ours[~heavy & ~artop], "coverage", lowest=True)
    yield "Lowest coverage on artop", "92.5%", extreme(ours[artop], "coverage", lowest=True)
    yield "Warnings on heavy_tail", "always", extreme(ours[heavy], "warned")
    yield "Sample size over Skart's at 7.5%", "1.25", geometric_mean(both["size"])
    drift = read("drift")
    refused = f"{drift['failed'].sum():,} of {drift['replications'].sum():,} runs"
    yield "Refusals where no steady state exists (quantiles too)", "always", refused


def recorded(read):
    cells = read("recorded")
    ours = cells[cells["procedure"].str.startswith("n_steady")]
    long = ours[ours["procedure"].isin(["n_steady(8000)", "n_steady(100000)"])]
    longest = ours[ours["procedure"] == "n_steady(100000)"]
    independent = ours[ours["process"].isin(["iid", "exponential"])]
    yield from by_half("Highest silent miss", "8%", long, "silent_miss")
    yield "Highest warning rate, independent data", "3%", extreme(independent, "warned")
    # A sample's own effective size overstates a short run's, so the longest run's is scaled down.
    rate = longest.assign(rate=longest["extra_effective_size"] / longest["sample_size"])
    sized = long.merge(rate[[*PROBLEM, "rate"]], on=PROBLEM)
    transient = sized["process"].isin(["slow_start", "level_shift"]) & (sized["sample_size"] < 1e4)
    no_variance = (sized["process"] == "heavy_tail") & sized["p"].isna()
    stationary = sized[sized["coverage"].notna() & ~transient & ~no_variance]
    ample = stationary[stationary["rate"] * stationary["sample_size"] > 500]
    over = ample[ample["warned"] > 0.1]
    listed = "; ".join(f"{100 * c['warned']:.0f}% ({place(c)})" for _, c in over.iterrows())
    yield (
        "Cells with an effective size above 500 that warn over 10% of the time",
        "none",
        f"{len(over)} of {len(ample)}: {listed}",
    )
    for name, rival in (("N-Skart", "n_skart"), ("FQUEST", "fquest")):
        both = beside(longest, cells[cells["procedure"] == rival])
        classic = both[both["process"].isin(CLASSIC)]
        yield f"Half-length over {name}'s, n = 100,000", "1.10", geometric_mean(both["length"])
        yield "The same, classic processes alone", "", geometric_mean(classic["length"])


def levels(read):
    for confidence, cells in read("levels").groupby("confidence"):
        sequential, at = cells["procedure"] == "steady", f"at {100 * confidence:g}%"
        yield f"steady's lowest coverage {at}", "", extreme(cells[sequential], "coverage", True)
        yield f"n_steady's highest silent miss {at}", "", extreme(cells[~sequential], "silent_miss")


def memory(read):
    kinds = {"memory": "long_memory", "scales": "sums of scales without it"}
    for part, kind in kinds.items():
        for name, cells in read(part).groupby("procedure"):
            goal = "10%" if part == "memory" else ""
            yield f"Highest silent miss on {kind}, {name}", goal, extreme(cells, "silent_miss")


def faint(read):
    cells = read("faint")
    times = cells["process"].str.partition("/")[0].astype(int)
    for (name, time), alike in cells.groupby(["procedure", times], sort=False):
        mean, quantile = (100 * x["silent_miss"].max() for _, x in alike.groupby("target"))
        yield f"{name}, time constant {time:,}", "", f"{mean:.1f}%, {quantile:.1f}%"


def with_and_without(cells):
    default = cells["procedure"].str.startswith("default ")
    allowing = cells[default].assign(procedure=cells["procedure"].str.removeprefix("default "))
    both = beside(allowing, cells[~default])
    return both[both["procedure"] == both["procedure_rival"]]


def cost(read):
    free, precise = (with_and_without(read(part)) for part in ("cost", "precise"))
    sequential = free[free["procedure"] == "steady"]
    gain = (sequential["coverage"] - sequential["coverage_rival"]).mean()
    warned = free.assign(more=free["warned"] - free["warned_rival"])
    yield "Half-length over that without it", "", geometric_mean(free["length"])
    yield "The same, highest cell", "", extreme(free, "length", percent=False)
    yield "Rise in steady's average coverage", "0.5%", f"{gain:.1%}"
    yield "Largest rise in warnings", "", extreme(warned, "more")
    yield "Sample size over that without it", "1.10", geometric_mean(sequential["size"])
    yield "The same, at a precision on the queues", "1.10", geometric_mean(precise["size"])
    yield "The same, highest cell", "", extreme(precise, "size", percent=False)


def unseen(read):
    """A second table: silent misses, and in brackets warnings or refusals, in percent."""
    cells = read("unseen")
    told = cells["warned"].fillna(0) * (1 - cells["failed"] / cells["replications"])
    told += cells["failed"] / cells["replications"]
    cells["text"] = [f"{m:.1%} ({t:.0%})" for m, t in zip(cells["silent_miss"], told, strict=True)]
    cells["row"] = (
        cells["process"] + ", " + cells["p"].map("p = {:g}".format, "ignore").fillna("mean")
    )
    table = cells.pivot(index="row", columns="procedure", values="text")
    table = table[cells["procedure"].unique()].fillna("")
    yield from (
        "",
        "Silent misses on further kinds of output, and in brackets warnings or refusals:",
        "",
    )
    yield f"| Process and target | {' | '.join(table.columns)} |"
    yield "|---" * (1 + len(table.columns)) + "|"
    yield from (f"| {name} | {' | '.join(row)} |" for name, row in table.iterrows())


def write_targets(folder):
    def read(part):
        return pd.read_csv(folder / f"{part}.csv")

    table1 = pd.read_csv(folder.parent / "table1/summary.csv")
    sections = {
        "`steady`, quantiles": quantiles(read, table1),
        "`steady`, the mean": means(read),
        "`n_steady`": recorded(read),
        "Highest silent miss on a faint slow component: the mean, and p = 0.9": faint(read),
        "Other confidence levels": levels(read),
        "The allowance for long memory": memory(read),
        "Its cost on short memory": cost(read),
    }
    lines = ["| Measure | Target | Measured |", "|---|---|---|"]
    for heading, rows in sections.items():
        lines += [f"| **{heading}** | | |", *(f"| {' | '.join(row)} |" for row in rows)]
    lines += unseen(read)
    (folder / "targets.md").write_text("\n".join(lines) + "\n", encoding="utf-8")
