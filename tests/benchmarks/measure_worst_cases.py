"""Runs `falsify` on each league's top two: python -m tests.benchmarks.measure_worst_cases

It writes results/worst_cases/table.md and table.csv. Name procedures to redo only their rows. Each
search's own folder is under results/runs/worst_cases, so a second run goes on from where the first
stopped.
"""

import sys
from pathlib import Path

import pandas as pd

from harness import falsify
from harness.loading import catalogue
from harness.results.files import write_csv, write_text
from harness.search.falsifying import FAMILIES
from harness.tables import Entry, Row, Table
from harness.tables.markdown import markdown
from harness.text.formatting import value_and_error

FOLDER, RUNS = Path("results/worst_cases"), Path("results/runs/worst_cases")
# All but steady get a smaller search than the default, at a quarter of the cost.
FEWER_FAMILIES, FEWER_REPLICATIONS = ("time_scales", "markov_chain"), 500
LEADERS = [
    # procedure, target, and the length of a recorded run
    *(("steady", "mean", None), ("abatch", "mean", None)),
    *(("steady", 0.9, None), ("sequest", 0.9, None)),
    *(("n_steady", "mean", 8000), ("n_skart", "mean", 8000)),
    *(("n_steady", 0.9, 8000), ("fquest", 0.9, 8000)),
]
MEASURES = ["replications", "silent_miss", "silent_miss_se", "coverage", "warned", "sample_size"]


def worst_cases(name, target, n):
    procedure = catalogue.load("procedure", name, {"n": n} if n else {})
    output = RUNS / f"{name}-{target}-{n or 'sequential'}"
    settings = {"targets": target, "output": output, "report": False}
    if name != "steady":
        families = {family: catalogue.load("process", family) for family in FEWER_FAMILIES}
        settings |= {"process": families, "replications": FEWER_REPLICATIONS}
    results = falsify({name: procedure}, **settings)
    print(results, flush=True)
    summary, rows = results.summary, results.replications
    capped = (rows["status"] == "capped").groupby(rows["process"]).sum()
    return summary[["procedure", "process", "reconstructed", *MEASURES, "failed"]].assign(
        capped=summary["process"].map(capped),
        target=str(target),
        n=n or 0,
        settings=[
            " ".join(f"{key}={value}" for key, value in results.found[process].items())
            for process in summary["process"]
        ],
    )


def row(cases):
    first, entries = cases.iloc[0], dict.fromkeys(FAMILIES, Entry(""))
    for case in cases.itertuples():
        shares = {"warned": case.warned, "capped": case.capped / case.replications}
        shares["failed"] = (case.failed - case.capped) / case.replications
        remark = ", ".join(f"{x:.0%} {what}" for what, x in shares.items() if x >= 0.01)
        figures = value_and_error(case.silent_miss, case.silent_miss_se, percent=True)
        entries[case.process] = Entry(*figures, remark)
    name = first["procedure"] + ("*" if first["reconstructed"] else "")
    length = f"{first['n']:,}" if first["n"] else "sequential"
    return Row([name, first["target"], length], [*entries.values()])


def stored_cases(name, target, n):
    table = pd.read_csv(FOLDER / "table.csv", dtype={"target": str})
    return table[(table["procedure"] == name) & (table["target"] == str(target))]


def main(names):
    found = [
        worst_cases(*leader) if leader[0] in names or not names else stored_cases(*leader)
        for leader in LEADERS
    ]
    note = (
        "Each is measured on fresh replications at 95% confidence, with its standard error in "
        "brackets. steady had the default search, with 1,000 replications. The others had two "
        f"families and {FEWER_REPLICATIONS}. A capped or failed run is no silent miss. table.csv "
        "has each case's settings. * marks a reconstructed procedure."
    )
    title = "Silent misses at the worst case found in each family, %"
    table = Table(["procedure", "target", "n"], [*FAMILIES], {"": [*map(row, found)]}, title, note)
    FOLDER.mkdir(exist_ok=True)
    write_text(FOLDER / "table.md", markdown(table))
    write_csv(FOLDER / "table.csv", pd.concat(found).round(4))


if __name__ == "__main__":
    main(sys.argv[1:])
