"""Keys change with what the rows depend on, and with nothing else."""

import importlib
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest

from harness import JobError, run_study
from harness.engine.fingerprint.libraries import library_version
from harness.engine.fingerprint.objects import ObjectReader


def estimate(mine, **options):
    procedure = importlib.import_module("user").Offset()
    options = {"replications": 2, "jobs": 1, "output": "out", "report": False} | options
    with warnings.catch_warnings(action="ignore"):
        return run_study(mine.Normal(), procedure, **options).replications["estimate"][0]


@pytest.mark.parametrize("distribution", ["PyGadget", None])
def test_an_upgraded_library_recomputes_whatever_its_distribution_is_called(
    mine, install, monkeypatch, distribution
):
    monkeypatch.syspath_prepend(install(".", "1.0", 15, distribution))
    assert estimate(mine) == estimate(mine) == 15
    install(".", "2.0", 1015, distribution)
    # Until Python restarts, the old code is in memory. Its rows must not pass for the new code's.
    assert estimate(mine) == 15
    if distribution:
        with pytest.raises(JobError, match="restart"):
            estimate(mine, time_limit=60, replications=3)
    del sys.modules["gadget"], sys.modules["gadget.core"]
    assert estimate(mine) == 1015


def test_real_libraries_with_other_names_have_their_versions():
    for package, distribution in {"yaml": "PyYAML", "PIL": "pillow", "numpy": "numpy"}.items():
        assert library_version(package) == importlib.metadata.version(distribution)


SOURCE = """\
#module
from procedures import Interval

def nothing():
    #nothing
    pass

class Plain:
    #class
    def __call__(self, source, request, width=None):
        #method
        class Inner:
            #inner class
            scale = 2.0 if request else 3.0
        def centre():
            #inner function
            return source.first(5).mean() if width is None else 0
        nothing()
        try:
            middle = centre()
        except KeyError:
            middle = 0
        return Interval(middle, middle - Inner.scale, middle + Inner.scale)
"""


def key(mine, source):
    Path("documented.py").write_text(source)
    importlib.invalidate_caches()
    try:
        procedure = importlib.import_module("documented").Plain()
        return run_study(mine.Normal(), procedure, replications=1, jobs=1).manifest.keys
    finally:
        del sys.modules["documented"]


def test_adding_a_docstring_anywhere_keeps_the_key(mine):
    before = key(mine, SOURCE)
    for place in ("module", "nothing", "class", "method", "inner class", "inner function"):
        assert key(mine, SOURCE.replace(f"#{place}", '"""Words."""')) == before, place
    assert key(mine, SOURCE.replace("try:\n            middle", "try: middle")) == before
    assert key(mine, SOURCE.replace("2.0", "2.5")) != before


def test_a_notebooks_functions_that_differ_only_in_jumps_or_handlers_differ():
    bodies = [
        "if a:\n  a()\n  b()",
        "if a:\n  a()\n b()",
        "try:\n  a()\n  b()\n except a:\n  return",
        "a()\n try:\n  b()\n except a:\n  return",
    ]
    spaces = [{"__name__": "__main__"} for _ in bodies]
    for body, space in zip(bodies, spaces, strict=True):
        exec(f"def f(a, b):\n {body}", space)
    assert len({ObjectReader().read(space["f"]) for space in spaces}) == len(bodies)


def test_values_that_are_equal_but_act_differently_differ():
    values = [0, 0.0, -0.0, False, np.int8(0), np.float32(0), [], (), {}, [0], (0,), {0}]
    values += [np.zeros(2), np.ma.array([0.0, 0.0], mask=[0, 1], fill_value=0)]
    values += [lambda a: a, lambda *a: a]
    assert len({ObjectReader().read(value) for value in values}) == len(values)


PLACES_FOR_A_NUMBER = {
    "a partial with its function's name": "mine = update_wrapper(partial(max, NUMBER), max)",
    "a decorator that is a class": (
        "class Scaled:\n def __init__(self, f, k): update_wrapper(self, f); self.k = k\n"
        "mine = Scaled(max, NUMBER)"
    ),
    "a wrapper of a library's function": "@wraps(np.mean)\ndef mine(x): return np.mean(x) + NUMBER",
    "a function's attribute": "def mine(x): return mine.k\nmine.k = NUMBER",
    "a static __call__": (
        "class Mine:\n @staticmethod\n def __call__(x): return NUMBER\nmine = Mine()"
    ),
    "a field that is no argument": (
        "@dataclass\nclass Mine:\n k: int = field(init=False)\nmine = Mine()\nmine.k = NUMBER"
    ),
}


@pytest.mark.parametrize("place", PLACES_FOR_A_NUMBER)
def test_a_scripts_number_counts_wherever_it_is_kept(place):
    def read(number):
        imports = "from dataclasses import *\nfrom functools import *\nimport numpy as np\n"
        space = {"__name__": "__main__"}
        exec(imports + PLACES_FOR_A_NUMBER[place].replace("NUMBER", number), space)
        return ObjectReader().read(space["mine"])

    assert read("1") == read("1") != read("2")


def test_mending_a_zero_in_a_script_recomputes(mine):
    script = """class Model:
        def blocks(self, rng):
            block = np.full(25, ZERO)
            block[:] = rng.random(25)
            yield block"""
    for zero, estimate in (("0", 0), ("0.0", 0.5)):
        exec(script.replace("ZERO", zero), space := {"__name__": "__main__", "np": np})
        with warnings.catch_warnings(action="ignore"):
            results = run_study(
                space["Model"](), mine.ZInterval(), replications=3, jobs=1, output="o", report=False
            )
        assert results.summary["estimate"][0] == pytest.approx(estimate, abs=0.15)


def test_a_cells_key_does_not_depend_on_the_cells_before_it(mine):
    procedures = {"a": mine.Wrapping(mine.ZInterval()), "b": mine.ZInterval(), "c": mine.Watched()}
    keys = [
        run_study(mine.Normal(), dict(order), replications=1, jobs=1).manifest.keys
        for order in (procedures.items(), reversed(procedures.items()))
    ]
    assert keys[0] == keys[1][::-1]
