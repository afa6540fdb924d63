"""Sends a workload to a worker, which must have the code that the cells' keys stand for."""

import importlib
import io
import pickle
import platform
import sys
import threading
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import cloudpickle

from harness.engine.fingerprint.inputs import Inputs, observed_inputs
from harness.engine.fingerprint.libraries import library_version
from harness.engine.fingerprint.modules import SHIPPED, file_digest, is_users, source_file
from harness.engine.fingerprint.sources import CodeReader
from harness.engine.generators import replacement
from harness.engine.row_maker import Report
from harness.engine.session import Unloadable, Unpicklable
from harness.engine.tasks import Task, TaskResult, Workload
from harness.engine.work import perform
from harness.errors import JobError
from harness.external.idle import keeping_programs

_PYTHON = ".".join(platform.python_version_tuple()[:2])
_REMEDY = (
    "Install the same versions wherever the workers run. After an edit or an upgrade, restart "
    "Python and any Dask workers."
)


@dataclass(frozen=True)
class RequiredCode:
    """The code and versions that a run's workers must have."""

    files: dict[str, str]
    """Each module behind the cells, and the digest of its file."""
    by_value: frozenset[str]
    """The modules that are inside the pickles. Workers import the others for themselves."""
    libraries: dict[str, str]
    python: str = _PYTHON
    run: str = ""
    session: str | None = None
    """The session's name, if the run has any code of the user's."""
    preparation: str = ""
    """A name, if workers must set variables or run an initializer. They then serve no other."""
    threads: int = 1
    """For each numerical library. It is fixed, so that rows do not depend on the jobs."""


@dataclass(frozen=True)
class PackedWorkload:
    pickled: bytes
    code: RequiredCode
    time_limit: float | None


Pickles = tuple[RequiredCode, list[bytes]]


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        return replacement(value) or super().reducer_override(value)

    @classmethod
    def dumps(cls, value: object) -> bytes:
        cls(buffer := io.BytesIO()).dump(value)
        return buffer.getvalue()


_registering = threading.Lock()  # cloudpickle's list of modules is the whole process's


def pack(workloads: list[Workload], reader: CodeReader, initializer: object) -> Pickles:
    """The user's modules travel with the task as they are in memory, or else their variables do."""
    modules = frozenset(reader.files)
    workloads = [replace(each, modules=modules) for each in workloads]

    def packed(by_value: frozenset[str]) -> Pickles:
        imported = plug_ins - by_value - {"__main__"}
        name = uuid.uuid4().hex if initializer or imported else ""
        with _registering, ExitStack() as registered:
            for module in (sys.modules[name] for name in by_value):
                cloudpickle.register_pickle_by_value(module)
                registered.callback(cloudpickle.unregister_pickle_by_value, module)
            if name:  # in one pickle, a script's functions share their global variables
                together = workloads, initializer, list(_variables(imported))
                pickles = [_Pickler.dumps(together)] * len(workloads)
            else:
                pickles = [_Pickler.dumps(each) for each in workloads]
        return RequiredCode(reader.files, by_value, reader.libraries, preparation=name), pickles

    plug_ins = frozenset(name for name in modules if name in sys.modules and is_users(name))
    compiled = any(getattr(source_file(name), "suffix", "") != ".py" for name in plug_ins)
    # An initializer sets up the worker's own modules, so those must be the ones that are used.
    for by_value in [frozenset()] if compiled or initializer else [plug_ins, frozenset()]:
        try:
            return packed(by_value)
        except Exception as error:
            trouble = error
    raise Unpicklable(
        f"the process, a procedure or an initializer cannot be sent to workers ({trouble}). Keep "
        "only plain settings in it, and open files or start generators inside its methods."
    ) from trouble


def _variables(modules: frozenset[str]) -> Iterator[tuple[object, str, bytes]]:
    """The variables of these modules and their classes, which may have been set since import."""
    for module in (sys.modules[name] for name in modules):
        classes = (x for x in vars(module).values() if isinstance(x, type))
        for owner in (module, *(x for x in classes if x.__module__ == module.__name__)):
            for name, value in list(vars(owner).items()):
                with suppress(Exception):  # it cannot be pickled, so the worker keeps its own
                    if not name.startswith("__"):
                        yield owner, name, _Pickler.dumps(value)


@cache
def _prepared(pickled: bytes) -> tuple[list[Workload], Inputs]:
    """The workloads and what the initializer read. It runs once in each worker."""
    workloads, initializer, variables = _load(pickled)
    try:
        for owner, name, value in variables:
            if name not in vars(owner) or _Pickler.dumps(vars(owner)[name]) != value:
                setattr(owner, name, pickle.loads(value))
        with observed_inputs() as inputs:
            if initializer:
                initializer()
    except (Exception, SystemExit) as error:
        raise JobError(f"a worker failed on its variables or its initializer: {error!r}") from None
    return workloads, inputs


def _load(pickled: bytes) -> Any:
    try:
        return pickle.loads(pickled)
    except Exception as error:
        raise Unloadable(
            f"a worker could not load the process or a procedure ({type(error).__name__}: {error})."
            " Install what they import wherever the workers run."
        ) from None


_verifying = threading.Lock()
_verified_runs: set[str] = set()
_imported: dict[str, str] = {}
"""The files as this worker imported them. A Dask worker can outlive an upgrade."""


def perform_packed(
    packed: PackedWorkload, task: Task, report: Report = lambda *_: None
) -> TaskResult:
    """Runs in a worker. The first `report`, of no rows, says that the workload has been loaded."""
    code = packed.code
    with _verifying:  # once, however many threads a Dask worker has
        if code.run not in _verified_runs:
            _verify(code)
            _verified_runs.add(code.run)
    workloads, inputs = _prepared(packed.pickled) if code.preparation else ([], {})
    workload = workloads[task.workload] if workloads else _load(packed.pickled)
    report(0, [])
    with keeping_programs(worker_of=code.run):
        result = perform(workload, task, report)
    result.inputs.update(inputs)
    sys.stdout.flush()
    for module in (code.files.keys() - code.by_value) & sys.modules.keys():
        _imported.setdefault(module, code.files[module])
    return result


def _verify(code: RequiredCode) -> None:
    importlib.invalidate_caches()
    if code.python != _PYTHON:
        raise Unloadable(f"a worker has Python {_PYTHON}, and this run {code.python}. {_REMEDY}")
    for library, expected in code.libraries.items():
        if (found := library_version(library)) != expected:
            has = f"{library} {found}" if found else f"no {library}"
            raise Unloadable(f"a worker has {has}, and this run has {expected}. {_REMEDY}")
    for module in code.files.keys() - code.by_value:
        path = source_file(module)
        if path is None and module.partition(".")[0] not in SHIPPED:
            continue  # perhaps only a function that is never called imports it
        found = file_digest(path) if path else ""
        if {found, _imported.get(module, found)} != {code.files[module]}:
            raise Unloadable(f"a worker has other code for {module} than this run has. {_REMEDY}")
