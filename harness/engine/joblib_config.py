"""What a `joblib.parallel_config` around this call has chosen."""

from collections.abc import Callable
from functools import partial

from joblib import ParallelBackendBase, effective_n_jobs, parallel_config
from joblib.parallel import BACKENDS, get_active_backend

from harness.errors import UsageError

# joblib's own back ends pass over other arguments in silence, or fail as if a worker had died.
_ARGUMENTS = {
    "loky": ("initializer", "initargs", "idle_worker_timeout"),
    "multiprocessing": ("initializer", "initargs", "maxtasksperchild"),
    "threading": (),
    "sequential": (),
}


class JoblibConfig:
    def __init__(self) -> None:
        with parallel_config() as config:
            chosen, self._jobs = config["backend"], config["n_jobs"]
        backend: ParallelBackendBase = get_active_backend()[0]
        name = next((name for name in _ARGUMENTS if type(chosen) is BACKENDS.get(name)), None)
        self.arguments = getattr(chosen, "backend_kwargs", {})
        if name and (others := self.arguments.keys() - _ARGUMENTS[name]):
            raise UsageError(
                f"parallel_config was given {min(others)}, which its {name} back end cannot use "
                f"here. It takes {', '.join(_ARGUMENTS[name]) or 'no arguments'}."
            )
        uses_threads = getattr(backend, "supports_sharedmem", False)
        # Inside its own workers joblib sets a threading back end, which the user did not choose.
        is_nested = uses_threads and backend.nesting_level
        self.is_loky = bool(is_nested or type(backend) is BACKENDS.get("loky"))
        self.shares_memory = uses_threads and not is_nested
        self.is_elsewhere = not (self.is_loky or self.shares_memory)
        self.threads: int | None = getattr(chosen, "inner_max_num_threads", None)
        self.initializer: Callable[[], object] | None = None
        if (function := self.arguments.get("initializer")) is not None:
            if not callable(function):
                raise UsageError(f"parallel_config's initializer is {function!r}, not a function.")
            self.initializer = partial(function, *self.arguments.get("initargs", ()))

    def jobs(self) -> int | None:
        """Its `n_jobs`, or else every worker of a back end but loky."""
        jobs = self._jobs if isinstance(self._jobs, int) else None if self.is_loky else -1
        return jobs and max(1, effective_n_jobs(jobs))

    def can_run_here(self, jobs: int) -> bool:
        """What is meant for workers must not change this process, so it needs a worker."""
        return (jobs == 1 or self.shares_memory) and not (self.initializer or self.threads)
