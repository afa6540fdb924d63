"""Reads a study's command line with Hydra, and composes a config for each job."""

import argparse
import math
import os
import re
import sys
from collections.abc import Iterator
from itertools import islice, product
from pathlib import Path
from typing import NoReturn

from hydra._internal.hydra import Hydra
from hydra._internal.utils import get_args_parser
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, Quote, QuotedString, RangeSweep
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf

from harness.config.job import Job, make_job
from harness.config.loader import Loader, plain_errors
from harness.errors import UsageError
from harness.loading import catalogue

MOST_JOBS = 1000
_PATH_KEYS = ("output", "published", "hydra.run.dir", "hydra.sweep.dir", "backend.scheduler_file")
_WINDOWS_PATH = re.compile(r"\[?(file://)?([A-Za-z]:|\.\.?|\\)\\")


def compose_jobs(argv: list[str]) -> list[Job]:
    """One job, several under --multirun, or none if a flag was answered (--help, --cfg)."""
    return list(composed_in_turn(argv))


def composed_in_turn(argv: list[str]) -> Iterator[Job]:
    """The same jobs, so that a fault in the first need not wait for a thousand more."""
    parser, flags = _read_flags(argv)
    loader = Loader(flags.main, flags.folders)
    hydra, parse = Hydra("harness", loader), OverridesParser.create(loader).parse_overrides

    def compose(overrides: list[str]) -> DictConfig:
        return hydra.compose_config(flags.config_name, overrides, RunMode.RUN)

    with plain_errors():
        if _answer_flag(hydra, parser, flags):
            return
        given = parse(flags.overrides)
        variants = _variants(given)
        first = compose(variants[0])
        multirun = flags.multirun or first.hydra.mode == RunMode.MULTIRUN
        if not multirun:
            _refuse_sweeps(given)
        elif params := first.hydra.sweeper.get("params"):
            keys = [override.get_key_element() for override in given]
            swept = parse([f"{key}={params[key]}" for key in params if key not in keys])
            variants = _variants([*swept, *given])
            first = compose(variants[0])
    for number, overrides in enumerate(variants):
        with plain_errors():
            config = compose(overrides) if number else first
            OmegaConf.copy_cache(first, config)  # so that ${now:...} is the same for all
            job = make_job(config, loader.origins, number, flags.config_dir, multirun=multirun)
        yield job


def _read_flags(argv: list[str]) -> tuple[argparse.ArgumentParser, argparse.Namespace]:
    def refuse(message: str) -> NoReturn:
        raise UsageError(f"{message}. `python -m harness --help` shows what is accepted.")

    # From Python 3.14 on, this check refuses the lazy help text of one of Hydra's flags.
    argparse.ArgumentParser._check_help = lambda *_: None  # type: ignore[attr-defined]
    parser = get_args_parser()
    parser.error = refuse  # type: ignore[method-assign]
    flags = parser.parse_intermixed_args(argv)
    if flags.experimental_rerun:
        refuse("--experimental-rerun is not supported; `check DIR` reruns a stored study")
    if flags.resolve and not (flags.cfg or flags.help):
        refuse("--resolve goes with --cfg job or --help")
    flags.overrides = [*map(_with_paths_quoted, flags.overrides)]
    flags.folders = [Path(folder) for folder in (flags.config_dir, flags.config_path) if folder]
    for folder in flags.folders:
        catalogue.require_folder(folder)
    flags.config_dir = flags.folders[0] if flags.folders else None
    flags.main, flags.config_name = _primary_config(flags)
    return parser, flags


def _primary_config(flags: argparse.Namespace) -> tuple[Path, str]:
    """Its folder and name. It is ours unless --config-name or --config-path finds the user's."""
    file = Path(re.sub(r"(\.yaml)?$", ".yaml", flags.config_name or "config", count=1))
    folders = [Path(flags.config_path)] if flags.config_path else []
    if flags.config_name:
        folders += [*flags.folders, Path("conf"), Path()]
    for folder in (*folders, catalogue.CONF):
        if (folder / file).is_file():
            return (folder / file).parent.resolve(), file.stem
    raise UsageError(f"--config-name: cannot find {file}. Give its folder with --config-dir DIR.")


def _with_paths_quoted(argument: str) -> str:
    """Hydra's grammar has other uses for backslashes, and for the punctuation in a file's name."""
    key, _, value = argument.partition("=")
    is_path = key.lstrip("+") in _PATH_KEYS
    if not (is_path or _WINDOWS_PATH.match(value)) or re.match(r"null$|['\"]", value):
        return argument
    if is_path:  # so that the stored config serves on any system
        value = value.replace(os.sep, "/")

    def quoted(paths: list[str]) -> str:
        escaped = (path.replace("\\${", "\\\\${") for path in paths)  # a \ would escape the ${
        return ",".join(QuotedString(path, Quote.single).with_quotes() for path in escaped)

    if key == "output" or not value.startswith("["):
        return f"{key}={quoted([value] if is_path else value.split(','))}"
    items = re.fullmatch(r"\[([^]['\"]+)\]", value)
    return f"{key}=[{quoted(re.split(', *', items[1]))}]" if items else argument


def _answer_flag(hydra: Hydra, parser: argparse.ArgumentParser, flags: argparse.Namespace) -> bool:
    """Whether a flag asked for information instead of a run."""
    if flags.help:
        hydra.app_help(flags.config_name, parser, flags)
    elif flags.hydra_help:
        hydra.hydra_help(flags.config_name, parser, flags)
    elif flags.cfg:
        hydra.show_cfg(flags.config_name, flags.overrides, flags.cfg, flags.package, flags.resolve)
    elif flags.info:
        hydra.show_info(flags.info, flags.config_name, flags.overrides)
    elif flags.shell_completion:
        sys.argv[0] = "harness"  # the command that completion is installed for
        hydra.shell_completion(flags.config_name, flags.overrides)
    else:
        return False
    return True


def _variants(overrides: list[Override]) -> list[list[str]]:
    """The overrides of each job: every combination of the values that --multirun sweeps."""
    values = [_values(override) for override in overrides]
    _limit_jobs(math.prod(map(len, values)))
    return [list(job) for job in product(*values)]


def _values(override: Override) -> list[str]:
    if not override.is_sweep_override():
        return [str(override.input_line)]
    if isinstance(sweep := override.value(), RangeSweep):  # it may be too long to list
        _limit_jobs(len(list(islice(sweep.range(), MOST_JOBS + 1))))
    if not (override.is_discrete_sweep() and (values := list(override.sweep_string_iterator()))):
        raise UsageError(f"{override.input_line} gives no values to run; list them with commas")
    return [f"{override.get_key_element()}={value}" for value in values]


def _limit_jobs(count: int) -> None:
    if count > MOST_JOBS:
        raise UsageError(
            f"this --multirun has more than {MOST_JOBS:,} jobs. Give fewer values, or vary a "
            "setting within one study, as in sweep.procedure.batches=[5,20]."
        )


def _refuse_sweeps(overrides: list[Override]) -> None:
    for override in filter(Override.is_sweep_override, overrides):
        key, value = override.get_key_element(), override.get_value_string()
        if "(" in value:
            raise UsageError(f"{key}={value} runs several studies; add --multirun")
        raise UsageError(
            f"{key}={value} has a comma. Write decimals with a point, a list as {key}=[{value}], "
            "or add --multirun to run each value by itself."
        )
