import io
import json
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import harness
from harness.cli.analyze import main
from harness.errors import JobError, UsageError
from procedures import Quantile, Recorded, Request
from procedures.mean import NSkart
from procedures.quantile import SQSTS
from procedures.steady import NSteady

DATA = np.random.default_rng(6).normal(10, 2, 150_000)


@pytest.fixture
def analyze(tmp_path, capsys):
    """Runs the command on an array or a frame, and returns what it printed."""

    def analyze(data, flags=""):
        if isinstance(data, pd.DataFrame):
            data.to_csv(path := tmp_path / "run (1), é=2.csv", index=False)
        else:
            np.save(path := tmp_path / "x.npy", data)
        assert main([*flags.split(), str(path)]) == 0
        out = capsys.readouterr().out
        return json.loads(out) if "--json" in flags else out

    return analyze


def bounds(result):
    return result["estimate"], result["low"], result["high"]


def stacked(runs):
    return pd.concat(pd.DataFrame({"run": i, "x": run}) for i, run in enumerate(runs))


def t_bounds(estimates):
    centre = np.mean(estimates)
    return centre, *stats.t.interval(0.95, len(estimates) - 1, centre, stats.sem(estimates))


def test_the_mean_is_n_steady_on_the_whole_file(analyze):
    expected = NSteady()(Recorded(DATA), Request(confidence=0.9))
    result = analyze(DATA, "--json --confidence 0.9")
    assert bounds(result) == (expected.estimate, expected.low, expected.high)
    assert (result["sample_size"], result["warmup"]) == (len(DATA), expected.warmup)
    assert (result["warnings"], result["procedure"]) == ([], "n_steady")
    assert result["effective_size"] == expected.extras["effective_size"]
    assert {"name": "settled", "passed": True, "message": ""} in result["checks"]


def test_a_setting_of_the_old_default_selects_it(analyze):
    result = analyze(DATA[:5000], "--json --set batches=640")
    assert result["low"] == NSkart(batches=640)(Recorded(DATA[:5000]), Request()).low
    assert re.search("batches.*n_skart", result["notes"][0])
    assert (
        analyze(DATA[:5000], "--json --set test_level=0.2 --quantile 0.5")["procedure"] == "fquest"
    )
    result = analyze(DATA[:5120], "--json --set warmup=1024")
    assert (result["procedure"], result["warmup"]) == ("n_steady", 1024)


def test_a_published_procedure_gets_our_checks_too(analyze):
    drifting = DATA[:5000] + np.arange(5000) / 2000
    assert "settled" in analyze(drifting, "--json --procedure nbm")["warnings"][0]
    early = DATA[:5000] + 20 * (np.arange(5000) < 100)
    assert "bias" in analyze(early, "--json --procedure nbm")["warnings"][0]
    assert analyze(early, "--json --procedure nbm --set warmup=100")["warnings"] == []
    repeated = np.repeat(DATA[:1000], 10)
    assert "too narrow" in analyze(repeated, "--json --procedure naive")["warnings"][0]


def test_strict_fails_on_a_warning_after_printing_the_result(analyze, capsys):
    assert "no warnings" in analyze(DATA[:2000], "--strict")
    with pytest.raises(JobError, match=r"--strict.*\n.*settled"):
        analyze(DATA[:2000] + np.arange(2000) / 500, "--strict")
    assert capsys.readouterr().out.startswith("Mean: ")


@pytest.mark.parametrize("flags", ["0.5,0.9", "0.5 --quantile 0.9"])
def test_several_quantiles_give_a_list(analyze, flags):
    results = analyze(DATA[:20_000], f"--json --quantile {flags}")
    for result, p in zip(results, (0.5, 0.9), strict=True):
        expected = NSteady()(Recorded(DATA[:20_000]), Request(Quantile(p)))
        assert (result["p"], result["low"], result["high"]) == (p, expected.low, expected.high)


def test_plain_words(analyze):
    frame = pd.DataFrame({"Wait": DATA[:2000]})
    out = analyze(frame, "--procedure replications_t --set warmup=1e3 --precision 0.001")
    assert re.search("2,000 values.*'Wait'", out)
    assert f"Mean: {DATA[1000:2000].mean():.3f}\n" in out
    assert re.search("Warm-up.* 1,000 ", out)
    needed = int(re.search(r"Precision.*? ([\d,]+) observations", out)[1].replace(",", ""))
    estimate, _, high = t_bounds(DATA[1000:2000])
    exact = 1000 + 1000 * ((high - estimate) / (0.001 * estimate)) ** 2
    assert exact <= needed <= 1.1 * exact


def test_a_sequential_procedure_reads_from_the_start(analyze, capsys):
    source = Recorded(DATA)
    expected = SQSTS()(source, Request(Quantile(0.5)))
    flags = "--json --procedure sqsts --quantile 0.5"
    result = analyze(DATA, flags)
    assert (result["low"], result["sample_size"]) == (expected.low, source.sample_size)
    with pytest.raises(JobError, match=r"33,280.* 1,000"):
        analyze(DATA[:1000], flags)
    failed = json.loads(capsys.readouterr().out)
    assert (failed["estimate"], failed["needed"]) == (None, 33_280)
    with pytest.raises(JobError, match=r"precision.* [\d,]+$"):
        analyze(DATA, f"{flags} --precision 0.0001")


def test_constant_data_gives_no_interval(analyze):
    with pytest.raises(JobError, match=r"constant|tied"):
        analyze(np.ones(5000))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--procedure nskart", "n_skart"),
        ("--procedure sqsts", "give --quantile"),
        ("--procedure n_skart --quantile 0.5", "leave out --quantile"),
        ("--procedure rinott", "no interval"),
        ("--procedure replication_deletion", "--replication"),
        ("--quantile 90", "0 and 1"),
        ("--quantile 0,9", "0 and 1"),
        ("--confidence 95", "0.95"),
        ("--precision 0.1 --absolute-precision 1", "not both"),
        ("--set warmpu=1", "warmup"),
        ("--procedure replications --set runs=3", "'runs'.*warmup"),
        ("--set warmup", "KEY=VALUE"),
        ("--plot x.doc", ".png"),
        ("--sheet 1", "xlsx"),
        ("--table 2", "--table 2"),
        ("--target median", "'median'.*target"),
        ("--compare a", "--by"),
        ("--by file --best max", "groups.*--by"),
        ("--by file --compare a --target 0.5", "--compare.*--target"),
        ("--control 1", "known mean"),
        ("--control 1=0 --column 1", "another column"),
        ("--ratio a", "cost/served"),
        ("--ratio 1/1 --distribution", "distributions.*--ratio"),
        ("--derive x", "NAME=FORMULA"),
    ],
)
def test_bad_usage(analyze, flags, message):
    with pytest.raises(UsageError, match=message):
        analyze(DATA[:10], flags)


def test_a_users_class_or_function_may_print(analyze, tmp_path, monkeypatch):
    (tmp_path / "chatty.py").write_text(
        "from procedures import Interval\n"
        "class Mine:\n"
        "    def __call__(self, source, request):\n"
        "        print('thinking')\n"
        "        x = source.first(3)\n"
        "        return Interval(estimate=x[1], low=x[0], high=x[2])\n"
        "def extremes(x):\n"
        "    return x.min(), x.max()\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    assert bounds(analyze(np.arange(5), "--json --procedure chatty.Mine")) == (1, 0, 2)
    assert bounds(analyze(np.arange(5), "--json --procedure chatty.extremes")) == (2, 0, 4)
    with pytest.raises(JobError, match="raised TypeError"):
        analyze(np.arange(5), "--procedure math.sqrt")


def test_replications_of_unequal_length(analyze):
    runs = [DATA[:300], DATA[300:500], DATA[500:1200]]
    flags = "--json --replication run --set warmup=20 --procedure replications"
    result = analyze(stacked(runs), flags)
    assert bounds(result) == pytest.approx(t_bounds([run[20:].mean() for run in runs]))
    assert (result["sample_size"], result["warmup"], result["runs"]) == (1200, 20, 3)
    assert "200 to 700" in result["warnings"][0]
    medians = [np.quantile(run[20:], 0.5, method="inverted_cdf") for run in runs]
    assert bounds(analyze(stacked(runs), f"{flags} --quantile 0.5")) == pytest.approx(
        t_bounds(medians)
    )
    each = analyze(stacked(runs), f"{flags} --procedure replications_t")
    assert bounds(each) == pytest.approx(bounds(result))
    equal = analyze(stacked(runs), f"{flags} --procedure replication_deletion")
    assert bounds(equal) == pytest.approx(t_bounds([run[20:200].mean() for run in runs]))
    with pytest.raises(JobError, match=r"each run.*1,020"):
        analyze(stacked(runs), f"{flags} --quantile 0.999")


def test_runs_are_pooled_unless_the_warmup_says_otherwise(analyze):
    runs = DATA[:4000].reshape(8, 500) + 50 * (np.arange(500) < 40)
    result = analyze(stacked(runs), "--json --replication run")
    assert result["low"] == NSteady()(Recorded(*runs), Request()).low
    for count in (0, 10):  # exactly this much is deleted, however the runs look
        result = analyze(stacked(runs), f"--json --replication run --set warmup={count}")
        assert bounds(result) == pytest.approx(t_bounds(runs[:, count:].mean(axis=1)))
        assert bool(result["warnings"]) == (count > 0)


def test_short_replications(analyze):
    result = analyze(stacked(DATA[:5, None]), "--json --replication run")
    assert bounds(result) == pytest.approx(t_bounds(DATA[:5]))
    with pytest.raises(JobError, match="warmup=0"):
        analyze(stacked(DATA[:15].reshape(5, 3)), "--replication run")


def test_replications_lose_their_common_transient(analyze):
    runs = DATA[:4000].reshape(8, 500) + 50 * (np.arange(500) < 40)
    result = analyze(
        stacked(runs), "--json --replication run --absolute-precision 0.01 --procedure replications"
    )
    assert 40 <= result["warmup"] <= 250
    means = runs[:, result["warmup"] :].mean(axis=1)
    assert bounds(result) == pytest.approx(t_bounds(means))
    enough = np.ceil((stats.t.ppf(0.975, 7) * means.std(ddof=1) / 0.01) ** 2)
    assert 500 * enough <= result["needed"] <= 550 * enough


def test_time_weighting_finds_the_time_average_not_the_event_average(analyze):
    # A uniform state that holds for as long as its value has density 2x in time.
    states = np.random.default_rng(3).random(20_000)
    log = pd.DataFrame({"t": np.cumsum(states) - states, "x": states})
    for flags, truth in (("", 2 / 3), ("--quantile 0.25", 0.5)):
        result = analyze(log, f"--json --time t --confidence 0.999 {flags}")
        assert result["low"] < truth < result["high"] < result["low"] + 0.05


def test_wildcards_that_the_shell_left_alone_are_expanded(tmp_path, capsys):
    (folder := tmp_path / "runs [1]").mkdir()
    for i, run in enumerate(runs := DATA[:300].reshape(3, 100)):
        np.save(folder / f"{i}.npy", run)
    for pattern in ("*.npy", "?.npy"):
        assert main([str(folder / pattern), "--json"]) == 0
        assert (
            json.loads(capsys.readouterr().out)["low"] == NSteady()(Recorded(*runs), Request()).low
        )
    with pytest.raises(UsageError, match=r"\*\.csv"):
        main([str(folder / "*.csv")])


def test_names_that_the_output_cannot_encode_are_spelled_out(tmp_path, monkeypatch):
    frame = pd.DataFrame({"試行": np.repeat(["é", "θ"], 100), "Δt": DATA[:200]})
    frame.to_csv(path := tmp_path / "Δ.csv", index=False)
    for stream in ("stdout", "stderr"):
        monkeypatch.setattr(sys, stream, io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert main([str(path)]) == main([str(path), "--json", "--by", "1"]) == 0
    results = harness.analyze(frame, by="試行")
    print(results, *results, flush=True)
    out = sys.stdout.buffer.getvalue().decode("cp1252")
    assert all(name in out for name in ("é", r"\u03b8", r"\u0394t", r"\u0394.csv"))


def test_help_imports_nothing_heavy():
    code = (
        "import sys; from harness.cli.analyze import main\n"
        "try: main(['--help'])\n"
        "finally: assert not {'numpy', 'pandas', 'pyarrow', 'hydra'} & set(sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert "--quantile" in done.stdout


def test_a_short_file_is_told_what_would_work(analyze):
    with pytest.raises(JobError, match=" 50 ") as refusal:
        analyze(DATA[:30])
    (flags,) = re.findall(r"--procedure \w+", str(refusal.value))
    assert "95%" in analyze(DATA[:30], flags)


@pytest.mark.parametrize(
    ("shortfall", "counts"),
    [(1.01, " 1,100 .* 1,000"), (9.99, " 100,000 .* 1,000")],
)
def test_the_data_needed_is_compared_with_the_file(analyze, shortfall, counts):
    estimate, _, high = t_bounds(DATA[:1000])
    goal = (high - estimate) / shortfall
    out = analyze(DATA[:1000], f"--procedure replications_t --absolute-precision {goal}")
    assert re.search(f"Precision.*{counts}", out)


def test_warnings_are_whole_sentences(analyze):
    out = analyze(pd.DataFrame({"x": range(50)}), "--procedure replications_t --where x>0")
    assert re.search(r"--where.* 1 row\.\n", out)
    assert re.search(r"Warning.*rising.*\w\.\n", out)


def test_an_estimate_near_zero_gets_no_percentage(analyze):
    assert analyze(DATA[:100], "--procedure replications_t").count("%") == 2
    centred = DATA[:100] - DATA[:100].mean() + 1e-6
    assert analyze(centred, "--procedure replications_t").count("%") == 1
