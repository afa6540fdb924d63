"""One composed study, checked for the mistakes that Hydra lets pass in silence."""

import os
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path

from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig, OmegaConf

from harness.config import hydra_settings, left_at_default
from harness.config.loader import Origins
from harness.config.reach import refuse_unchosen, unchosen
from harness.config.trees import Tree, branch, merged, without
from harness.config.user_files import SCHEME, url_of
from harness.errors import UsageError
from harness.loading import catalogue
from harness.loading.building import unquoted
from harness.loading.catalogue import PARTS

_MAY_BE_TEXT = (*PARTS, "sweep", "restrict_processes", "output", "published", "tables")
# With any other setting changed, a shipped experiment is no longer the one that made its promises.
_LEAVE_STUDY_ALONE = {"experiment", "seed", "replications", "mc_error", "require", "published"}
_LEAVE_STUDY_ALONE |= {"output", "report", "tables", "jobs", "backend", "shard", "retry"}


@dataclass
class Job:
    config: Tree
    experiment: str | None
    overrides: list[str]
    given: Tree
    """The settings that the user gave, as opposed to those of our files."""
    notes: list[str] = field(default_factory=list)
    for_launcher: DictConfig | None = None
    """The whole of Hydra's config, if a launcher plug-in is to start the job."""


def make_job(
    config: DictConfig, origins: Origins, number: int, user_conf: Path | None, *, multirun: bool
) -> Job:
    """Job `number` of a command line, from the config that Hydra composed for it."""
    hydra, given = config.hydra, merged(origins.own, origins.typed)
    # Hydra sets these as it starts a job. They are for ${hydra:runtime.output_dir} and the like.
    hydra.job.num = hydra.job.id = number
    swept = "${hydra.sweep.dir}/${hydra.sweep.subdir}"
    hydra.runtime.output_dir = swept if multirun else "${hydra.run.dir}"
    HydraConfig.instance().set_config(config)
    own = OmegaConf.masked_copy(config, [str(key) for key in config if key != "hydra"])
    OmegaConf.copy_cache(config, own)
    settings = branch(OmegaConf.to_container(own, resolve=True, throw_on_missing=True))
    OmegaConf.copy_cache(own, config)
    settings |= {key: unquoted(settings[key]) for key in settings if key not in _MAY_BE_TEXT}
    job = Job(settings, hydra.runtime.choices.get("experiment"), [*hydra.overrides.task], given)
    if "experiment" in settings:
        raise UsageError(
            f"the experiment {job.experiment} must begin with the line `# @package _global_`, "
            "and have no key `experiment`"
        )
    _drop_unchosen(job, origins)
    _drop_uninstalled(job)
    _refuse_overruled(job, origins.typed)
    _add_user_tables(job, user_conf)
    _mark_trial(job, origins.shipped)
    job.notes += hydra_settings.apply(settings, hydra, branch(given, "hydra"), multirun=multirun)
    job.for_launcher = config if hydra_settings.is_plugin(hydra.launcher) else None
    settings[left_at_default.KEY] = _record(job, origins, user_conf)
    return job


def _record(job: Job, origins: Origins, user_conf: Path | None) -> Tree:
    """What the gate needs in order to give today's defaults to all that was not chosen."""
    parts = {group: branch(job.config, group) for group in PARTS}
    values = without(parts, merged(origins.chosen, origins.typed))
    places = [url for url in dict.fromkeys(origins.places) if url != url_of(catalogue.CONF)]
    record: Tree = {"values": values, "files": origins.files}
    if places:
        record["folders"] = [_portable(url, user_conf) for url in places]
    for line in job.overrides:
        group, *keys = line.partition("=")[0].split(".", 2)
        if group in ("~process", "~procedure") and len(keys) == 2:
            names = record.setdefault("removed", {}).setdefault(group[1:], {})
            names.setdefault(keys[0], []).append(keys[1])
    return record


def _portable(url: str, user_conf: Path | None) -> str:
    """Another checkout must read its own files, so a folder is relative wherever it can be."""
    if user_conf and not user_conf.is_absolute() and url == url_of(user_conf):
        return user_conf.as_posix()
    scheme, _, path = url.partition("://")
    if scheme not in ("file", SCHEME):
        return url
    return Path(os.path.relpath(path) if Path(path).is_relative_to(Path.cwd()) else path).as_posix()


def _drop_unchosen(job: Job, origins: Origins) -> None:
    """An experiment's settings for a procedure outlive `procedure=other`, without a _target_."""
    leftovers = []
    for group in PARTS:
        for name, node in list(branch(job.config, group).items()):
            if isinstance(node, dict) and "_target_" not in node and name in catalogue.names(group):
                if name in branch(origins.typed, group):
                    raise UsageError(
                        f"{group}.{name} has settings but is not chosen; add {group}=[{name}]"
                    )
                del job.config[group][name]
                leftovers.append(name)
    rechosen = any(
        line.removeprefix("++").lstrip("~").partition("=")[0] in PARTS for line in job.overrides
    )
    refuse_unchosen(origins.typed if rechosen else job.given, job.config)
    if rechosen:  # the user knows, but may have misspelt a name in a file of their own
        leftovers = [name for _, _, name in unchosen(origins.own, job.config)]
    if leftovers:
        job.notes.append(f"These have settings but are not chosen: {', '.join(leftovers)}.")


def _drop_uninstalled(job: Job) -> None:
    """An experiment marks a procedure `if_installed: MODULE` to run without it otherwise."""
    for name, node in list(branch(job.config, "procedure").items()):
        module = branch(node).pop("if_installed", None)
        if module and find_spec(str(module).partition(".")[0]) is None:
            del job.config["procedure"][name]
            job.notes.append(f"{name} is left out, since {module} is not installed.")


def _refuse_overruled(job: Job, typed: Tree) -> None:
    for group, name, node in left_at_default.nodes_of(typed):
        for place in (("sweep", group, name), ("sweep", group)):
            for key in node.keys() & branch(job.config, *place).keys():
                raise UsageError(
                    f"{group}.{name}.{key} would be overruled by {'.'.join(place)}.{key}; "
                    "set that instead"
                )


def _add_user_tables(job: Job, user_conf: Path | None) -> None:
    folder = (user_conf or Path("conf")) / "published"
    if not any(folder.glob("*.csv")) or folder.samefile(catalogue.CONF / "published"):
        return
    given = job.config.get("published") or []
    given = given if isinstance(given, list) else [given]
    if user_conf and folder.as_posix() not in given:
        job.config["published"] = [*given, folder.as_posix()]
    elif not given:
        job.notes.append(f"To compare with the tables in {folder}, add --config-dir conf.")


def _mark_trial(job: Job, shipped: Tree) -> None:
    """List the promises of a shipped experiment under require.trial, if the user altered it."""
    required, count = branch(job.config, "require"), job.config.get("replications")
    inherited = required.keys() - branch(job.given, "require").keys() - {"except"}
    changed = {key for key in job.given if not key.startswith("hydra")} - _LEAVE_STUDY_ALONE
    is_short = isinstance(count, int | float) and count < shipped.get("replications", 0)
    if (changed or is_short) and (names := [x for x in inherited if required[x] is not None]):
        required["trial"] = sorted(names)
