"""Runs procedures against test processes, and stores, summarizes and gates the results.

The names below are the Python interface. The modules behind them are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from harness.errors import JobError as JobError
from harness.errors import UsageError as UsageError

if TYPE_CHECKING:
    from harness.analysis.api import analyze as analyze
    from harness.analysis.api import estimate as estimate
    from harness.analysis.results import Analysis as Analysis
    from harness.analysis.results import Estimate as Estimate
    from harness.api.results import Results as Results
    from harness.api.results import load as load
    from harness.api.study import run_study as run_study
    from harness.conformance import check_procedure as check_procedure
    from harness.conformance import check_process as check_process
    from harness.external.procedure import CommandProcedure as CommandProcedure
    from harness.external.process import CommandProcess as CommandProcess
    from harness.gate.checking import assert_no_regression as assert_no_regression
    from harness.gate.covering import assert_covers as assert_covers
    from harness.search.api import falsify as falsify
    from harness.search.api import tune as tune

# Imported on first use, so that the command line starts without pandas.
_EXPORTS = {
    "analysis.api": ("analyze", "estimate"),
    "analysis.results": ("Analysis", "Estimate"),
    "api.results": ("Results", "load"),
    "api.study": ("run_study",),
    "conformance": ("check_procedure", "check_process"),
    "external.procedure": ("CommandProcedure",),
    "external.process": ("CommandProcess",),
    "gate.checking": ("assert_no_regression",),
    "gate.covering": ("assert_covers",),
    "search.api": ("falsify", "tune"),
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names}

if not TYPE_CHECKING:  # a type checker would take any name for one that this function finds
    __all__ = ["JobError", "UsageError", *_HOMES]

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'harness' has no attribute '{name}'")
        try:
            return getattr(import_module(f"harness.{_HOMES[name]}"), name)
        except Exception:
            import_module("harness.loading.project").require_our("procedures")
            raise

    def __dir__() -> list[str]:
        return __all__
