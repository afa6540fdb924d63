"""Composes configs from a command line with Hydra, guarding against its silent failures."""

import argparse
import os
import re
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, cast
from unittest import mock

import hydra
import yaml
from hydra.core.hydra_config import HydraConfig
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from harness.config import catalogue
from harness.config.hydra_messages import explain
from harness.errors import UsageError

_HEADER = "# @package _global_"


@dataclass
class Job:
    config: dict[str, Any]
    experiment: str | None
    overrides: list[str]
    notes: list[str] = field(default_factory=list)


def compose_jobs(argv: list[str]) -> list[Job]:
    """One job, several under --multirun, or none if Hydra answered by itself (--help, --cfg)."""
    user_conf = _user_conf(argv)
    _check_user_experiments(argv, user_conf)
    jobs: list[Job] = []

    # Hydra only collects, so that every job of a sweep is validated before the first one runs.
    @hydra.main(config_path=str(catalogue.CONF), config_name="config", version_base="1.3")
    def collect(config: DictConfig) -> None:
        about = HydraConfig.get()
        plain = OmegaConf.to_container(config, resolve=True, throw_on_missing=True)
        experiment = about.runtime.choices.get("experiment")
        jobs.append(Job(cast(dict[str, Any], plain), experiment, list(about.overrides.task)))

    with (
        tempfile.TemporaryDirectory() as scratch,
        mock.patch.dict(os.environ, HYDRA_FULL_ERROR="1", HARNESS_SCRATCH=scratch),
        mock.patch.object(sys, "argv", ["python -m harness", *_for_hydra(argv)]),
    ):
        try:
            collect()
        except (
            HydraException,
            OmegaConfBaseException,
            yaml.YAMLError,
            OSError,
            ValueError,
        ) as error:
            raise explain(error, user_conf) from error
    for job in jobs:
        _check_job(job, user_conf)
    return jobs


def _for_hydra(argv: list[str]) -> list[str]:
    """Quote the output folder, whose name may break Hydra's grammar, and put flags last."""
    valued_flags = {"--cfg", "-c", "--package", "-p", "--config-dir", "-cd"}
    overrides, flags = [], []
    for previous, argument in zip(["", *argv], argv, strict=False):
        if re.match(r"output=(?!null$|['\"]|.*\$\{)", argument):
            value = re.sub(r"(\\*)('|$)", _escaped, argument.removeprefix("output="))
            overrides.append(f"output='{value}'")
        elif "=" in argument and not argument.startswith("-") and previous not in valued_flags:
            overrides.append(argument)
        else:
            flags.append(argument)
    return overrides + flags


def _escaped(match: re.Match[str]) -> str:
    return 2 * match[1] + ("\\'" if match[2] else "")


def _user_conf(argv: list[str]) -> Path | None:
    parser = argparse.ArgumentParser(prog="python -m harness", add_help=False, allow_abbrev=False)
    parser.add_argument("--config-dir", "-cd", type=Path)
    folder: Path | None = parser.parse_known_args(argv)[0].config_dir
    if folder is not None and not folder.is_dir():
        raise UsageError(f"--config-dir {folder} is not a folder")
    return folder


def _check_user_experiments(argv: list[str], user_conf: Path | None) -> None:
    chosen = [match[1] for arg in argv if (match := re.fullmatch(r"\+*experiment=(.*)", arg))]
    for name in ",".join(chosen).split(","):
        if user_conf and (path := user_conf / "experiment" / f"{name}.yaml").is_file():
            _refuse_shadow(user_conf, "experiment", name)
            if not _has_header(path):
                raise _missing_header(path)


def _has_header(path: Path) -> bool:
    return re.match(rb"\s*#\s*@package\s+_global_", path.read_bytes()) is not None


def _missing_header(path: Path | str) -> UsageError:
    return UsageError(
        f"{path} must begin with the line `{_HEADER}`, with no byte-order mark, comment or "
        "`---` before it; otherwise Hydra ignores its settings. Save it as plain UTF-8."
    )


def _refuse_shadow(user_conf: Path, group: str, name: str) -> None:
    path = user_conf / group / f"{name}.yaml"
    if path.is_file() and name in catalogue.names(group):
        shipped = catalogue.CONF / group / path.name
        if not path.samefile(shipped):
            raise UsageError(
                f"{path} has the name of a shipped {group}, which Hydra would use in its place. "
                "Rename your file."
            )


def _check_job(job: Job, user_conf: Path | None) -> None:
    if "experiment" in job.config:
        files = sorted((user_conf or catalogue.CONF).glob("experiment/*.yaml"))
        suspects = [str(path) for path in files if not _has_header(path)]
        raise _missing_header(" and ".join(suspects) or f"the experiment file {job.experiment}")
    for group in ("process", "procedure"):
        nodes = job.config.get(group)
        if isinstance(nodes, dict):
            if user_conf:
                for name in nodes:
                    _refuse_shadow(user_conf, group, name)
            _drop_unchosen(job, group)
        _refuse_overridden_sweep(job, group)


def _drop_unchosen(job: Job, group: str) -> None:
    """An experiment's settings for a procedure outlive `procedure=other`, without a _target_."""
    keys = [override.lstrip("+").partition("=")[0] for override in job.overrides]
    unchosen = [
        name
        for name, node in job.config[group].items()
        if isinstance(node, dict) and "_target_" not in node and name in catalogue.names(group)
    ]
    for name in unchosen:
        if any(key.startswith(f"{group}.{name}.") for key in keys):
            raise UsageError(f"{group}.{name} has settings but is not chosen; add {group}=[{name}]")
        del job.config[group][name]
    if unchosen and group not in keys:
        job.notes.append(f"These have settings but are not chosen: {', '.join(unchosen)}.")


def _refuse_overridden_sweep(job: Job, group: str) -> None:
    sweep = job.config.get("sweep")
    swept = sweep.get(group) if isinstance(sweep, dict) else None
    for override in job.overrides if isinstance(swept, dict) else []:
        if match := re.match(rf"\+*{group}\.([^.=]+)\.([^.=]+)=", override):
            assert swept is not None
            name, setting = match.groups()
            own = isinstance(swept.get(name), dict) and setting in swept[name]
            if own or setting in swept:
                key = f"sweep.{group}.{name + '.' if own else ''}{setting}"
                raise UsageError(f"{override} would be overruled by {key}; set that instead")
