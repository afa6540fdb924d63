"""Makes the settings under `hydra` take effect: output directories and launcher plug-ins."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from hydra.core.hydra_config import HydraConfig
from hydra.core.plugins import Plugins
from hydra.experimental.callback import Callback
from hydra.types import HydraContext
from omegaconf import DictConfig

from harness.config.loader import Loader
from harness.config.trees import Tree, branch
from harness.errors import JobError
from harness.loading.project import PACKAGES, refuse_clash

_T = TypeVar("_T")

# A study makes its own folder, so a launcher's job is to make none.
_NO_FOLDER = ("hydra.sweep.subdir=.", "hydra.output_subdir=null", "hydra.job.chdir=false")


def apply(settings: Tree, hydra: DictConfig, given: Tree, *, multirun: bool) -> list[str]:
    """Take `output` from Hydra's directories, and return notes on the settings with no effect.

    `given` holds those of Hydra's settings that the user set.
    """
    used, unused = ("sweep", "run") if multirun else ("run", "sweep")
    ignored = {
        "job.chdir": hydra.job.chdir,
        "job.env_set": hydra.job.env_set and not is_plugin(hydra.launcher),
        "callbacks": hydra.callbacks,
        "sweeper": is_plugin(hydra.sweeper) or (hydra.sweeper.get("params") and not multirun),
        "verbose": hydra.verbose,
        "job_logging": (hydra.job_logging or {}).get("root"),
        "hydra_logging": (hydra.hydra_logging or {}).get("root"),
    }
    notes = [f"hydra.{key} has no effect here." for key, is_set in ignored.items() if is_set]
    output = settings.get("output")
    if branch(given, used) and output is None:
        settings["output"] = hydra.runtime.output_dir
    elif branch(given, used) and not Path(str(output)).is_relative_to(hydra[used].dir):
        notes.append(f"hydra.{used}.dir has no effect here. Set output=null to use it.")
    elif branch(given, unused) and not branch(given, used):
        notes.append(f"hydra.{unused}.dir has no effect here. Use hydra.{used}.dir.")
    return notes


def is_plugin(node: DictConfig) -> bool:
    return not node.get("_target_", "hydra.").startswith("hydra.")


def launch(configs: list[DictConfig], run: Callable[[int], _T]) -> list[_T]:
    """Have the chosen launcher call `run` with each job's number, wherever it starts its jobs."""
    first = configs[0]
    sources = first.hydra.runtime.config_sources
    main, *others = (each.path for each in sources if each.provider in ("main", "command-line"))
    loader = Loader(Path(main), others)
    HydraConfig.instance().set_config(first)
    try:
        launcher = Plugins.instance().instantiate_launcher(
            HydraContext(loader, cast(Any, Callback())),
            lambda _: run(HydraConfig.get().job.num),
            first,
        )
        jobs = [[*config.hydra.overrides.task, *_NO_FOLDER] for config in configs]
        return [job.return_value for job in launcher.launch(jobs, initial_job_idx=0)]
    except Exception as error:  # each plug-in has errors of its own
        for package in PACKAGES:  # a job may start with the working directory first on its path
            refuse_clash(package)
        reason = " ".join(f"{type(error).__name__}: {error}".split())
        raise JobError(
            f"the launcher failed with {reason:.500}. Check the settings under hydra.launcher "
            "(--cfg hydra -p hydra.launcher), and run it again; stored rows are reused."
        ) from error
