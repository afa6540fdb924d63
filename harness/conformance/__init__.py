"""Checks that any procedure or process should pass, whoever wrote it."""

import inspect
from dataclasses import replace
from types import ModuleType

from harness.conformance.check import Check, Failure, run_cases
from harness.external.idle import keeping_programs
from harness.loading.project import importing_our
from procedures.interface import Mean, Procedure, Request, Target
from procedures.selection.interface import SelectionProcedure
from procedures.settings import is_number, require
from procedures.warmup.rule import WarmupRule

with importing_our("processes"):  # the checks draw their data from them
    from harness.conformance import (
        interval_guarantees,
        interval_inputs,
        selection,
        series,
        shared,
        warmup,
    )
    from harness.conformance import process as process_cases
    from harness.conformance.data import NORMAL
    from harness.conformance.interval_subject import easy_problem
    from processes import Process
    from processes.selection.problem import Problem

__all__ = ["Check", "check_procedure", "check_process"]


def check_procedure(
    procedure: Procedure | WarmupRule | SelectionProcedure,
    target: Target | None = None,
    *,
    replications: int = 400,
) -> list[Check]:
    """Put a procedure through hard inputs and easy problems, and return the checks that apply.

    Args:
        procedure: An interval procedure, a warm-up rule or a selection procedure.
        target: What to estimate. By default one of the procedure's own `targets`, or the mean.
        replications: The number of runs behind the check of coverage or of correct selection.
    """
    require(
        callable(procedure) and not isinstance(procedure, type),
        f"expected a procedure object, such as NBM(), not {procedure!r}",
    )
    Request(Mean() if target is None else target)  # refuses what is no target
    require(
        is_number(replications) and replications >= 10,
        f"replications must be at least 10, not {replications!r}",
    )
    study = getattr(procedure, "study", None)
    if study == "warmup":
        return _check(warmup.WarmupSubject(procedure).with_transient(), warmup, shared, series)
    if study == "selection":
        systems = selection.SelectionSubject(procedure, NORMAL.moved(1, 10), int(replications))
        return _check(systems, selection, shared)
    try:
        subject = easy_problem(procedure, target, int(replications))
    except Failure as failure:
        return [Check("easy data", False, str(failure))]
    with keeping_programs():
        return _check(subject, interval_inputs, shared, series, interval_guarantees)


def check_process(process: Process | Problem) -> list[Check]:
    """Check that a process's runs are reproducible and agree with the truths it states.

    Args:
        process: A process, or a selection problem, each of whose systems is then checked.
    """
    if hasattr(process, "members"):
        return [
            replace(check, name=f"system {i}: {check.name}")
            for i, system in enumerate(process.members())
            for check in run_cases(system, process_cases.finite_output, process_cases.SYSTEM_CASES)
        ]
    return _check(process, process_cases)


def _check(subject: object, *modules: ModuleType) -> list[Check]:
    """The cases are the public functions that the modules define, in order."""
    first, *rest = (
        function
        for module in modules
        for function in filter(inspect.isfunction, vars(module).values())
        if function.__module__ == module.__name__ and function.__name__[0] != "_"
    )
    return run_cases(subject, first, rest)
