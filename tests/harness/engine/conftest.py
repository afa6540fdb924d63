import shutil
import sys
from importlib import import_module, invalidate_caches
from pathlib import Path

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from harness import load, run_study


class RiskyStudy:
    """Two cells of 12 replications. A hazard strikes one row: replication `victim` of `risky`."""

    undisturbed = None

    def __init__(self, hazards):
        self.hazards = hazards
        seeds = (np.random.SeedSequence(1, spawn_key=(index,)) for index in range(12))
        starts = [np.random.default_rng(seed).random() for seed in seeds]
        self.victim, limit = int(np.argmax(starts)), float(np.mean(sorted(starts)[-2:]))
        self.procedures = {"risky": hazards.Risky(limit), "safe": hazards.Risky()}
        self.command = (
            "+process.uniform._target_=hazards.Uniform",
            f"+procedure.risky={{_target_:hazards.Risky,limit:{limit!r}}}",
            "+procedure.safe._target_=hazards.Risky",
            "replications=12",
            "report=false",
            "output=out",
            "jobs=1",
        )
        if RiskyStudy.undisturbed is None:
            RiskyStudy.undisturbed = self.run(output=None).replications

    def run(self, **options):
        defaults = {"replications": 12, "jobs": 1, "output": "out", "report": False}
        return run_study(self.hazards.Uniform(), self.procedures, **defaults | options)

    def failures(self):
        rows = load("out").replications
        assert len(rows) == 24
        return rows.loc[
            rows["status"] != "ok", ["procedure", "replication", "status"]
        ].values.tolist()

    def assert_undisturbed(self, folder="out"):
        frames = load(folder).replications, self.undisturbed
        assert_frame_equal(*(frame.drop(columns="cell") for frame in frames))


@pytest.fixture
def hazards(mine):
    shutil.copy(Path(__file__).with_name("hazards.py"), "hazards.py")
    invalidate_caches()
    yield import_module("hazards")
    sys.modules.pop("hazards", None)


@pytest.fixture
def risky(hazards):
    return RiskyStudy(hazards)


@pytest.fixture
def install():
    """Puts a library, imported as `gadget`, in a folder's site-packages as pip would."""

    def install(folder, version, offset=0, distribution="PyGadget"):
        site = Path(folder, "site-packages").resolve()
        shutil.rmtree(site, ignore_errors=True)
        (site / "gadget").mkdir(parents=True)
        (site / "gadget/__init__.py").write_text("from gadget.core import OFFSET\n")
        (site / "gadget/core.py").write_text(f"OFFSET = {offset}\n")
        # Beside the real distribution, an empty one with the name of the import, as sklearn is.
        for name, number, files in [
            (distribution, version, "gadget/__init__.py,,\ngadget/core.py,,\n"),
            ("gadget", "0.0", ""),
        ][: 2 if distribution else 0]:
            (about := site / f"{name}-{number}.dist-info").mkdir()
            (about / "METADATA").write_text(f"Name: {name}\nVersion: {number}\n")
            (about / "RECORD").write_text(files)
        Path("user.py").write_text(USER)
        invalidate_caches()
        return site

    yield install
    for name in ("user", "gadget", "gadget.core"):
        sys.modules.pop(name, None)


USER = """
from procedures import Interval

class Offset:
    def __call__(self, source, request):
        import gadget
        return Interval(gadget.OFFSET, gadget.OFFSET - 1, gadget.OFFSET + 1)
"""
