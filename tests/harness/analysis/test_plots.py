import base64
import json
import re

import numpy as np
import pandas as pd
import pytest

from harness import analyze, estimate
from harness.errors import UsageError
from procedures import Interval

NOISE = np.random.default_rng(5).normal(10, 2, 4096)


def panel(figure, title):
    return next(axes for axes in figure.axes if title in axes.get_title())


def test_the_panels_show_the_results_own_numbers():
    result = estimate(NOISE + 9 * (np.arange(4096) < 100))
    figure, kept = result.plot(), NOISE[result.warmup :]
    assert result.warmup >= 100
    assert panel(figure, "running").lines[-1].get_ydata()[-1] == pytest.approx(result.estimate)
    size = len(kept) // 32
    assert panel(figure, "batches").lines[0].get_ydata()[0] == pytest.approx(kept[:size].mean())
    first_error = panel(figure, "Standard error").lines[0].get_ydata()[0]
    assert first_error == pytest.approx(kept.std(ddof=1) / len(kept) ** 0.5)
    more = panel(figure, "MORE")
    assert sum(bar.get_height() * bar.get_width() for bar in more.patches) == pytest.approx(1)
    assert [x.split(":")[0] for x in more.get_legend_handles_labels()[1]] == ["5%", "mean", "95%"]


def test_the_page_is_one_file_in_which_names_stay_text(tmp_path):
    name = r"<script>$\cost_{$"
    frame = pd.DataFrame({"g": np.repeat([name, "b"], 2048), name: np.r_[NOISE[:2048], [1] * 2048]})
    results = analyze(frame, by="g", compare="b")
    figure = results.plot(tmp_path / "x.html")
    page = (tmp_path / "x.html").read_text(encoding="utf-8")
    assert "<script" not in page
    assert "&lt;script&gt;$" in page
    pictures = re.findall(r'src="(.*?),(.*?)"', page)
    assert [kind for kind, _ in pictures] == ["data:image/svg+xml;base64"] * 3
    assert r">&lt;script&gt;$\cost_{$<" in base64.b64decode(pictures[0][1]).decode()
    assert list(figure.axes[1].lines[0].get_xdata()) == [results[2].low, results[2].high]


@pytest.mark.filterwarnings("error")
def test_names_in_any_script_are_drawn_and_escapes_are_spelled_out(tmp_path):
    name = "等待 대기 प्रतीक्षा 🚀\x1b[2J"
    results = analyze(pd.DataFrame({"g\x07": name, name: NOISE[:500]}), by="g\x07")
    results.plot(tmp_path / "x.pdf")
    with pytest.raises(UsageError) as refusal:
        analyze(pd.DataFrame({name: NOISE[:9]}), column="z")
    for text in (str(results), repr(results[0]), str(refusal.value)):
        assert ("\\x1b[2J" in text, {"\x1b", "\x07"} & set(text)) == (True, set())


def test_a_one_sided_interval_is_printed_stored_and_drawn():
    def upper_bound(source, request):
        return Interval(mean := source.first(500).mean(), -np.inf, mean + 0.15)

    results = analyze({"a": NOISE[:500], "b": NOISE[500:1000]}, procedure=upper_bound)
    a, high = results[0], results[0].high
    assert f"-inf to {high:.3f}" in str(results)
    assert f"-inf to {high:.3f} (one-sided)" in str(analyze(NOISE[:500], procedure=upper_bound))
    assert json.loads(results.to_json())[0]["low"] is None
    assert results.to_frame()["low"][0] == a.low == -np.inf
    (warning,) = analyze(NOISE[:500], procedure=upper_bound, precision=0.1).warnings
    assert "one-sided" in warning
    axes = results.plot().axes[0]
    assert max(axes.lines[0].get_xdata()) == high
