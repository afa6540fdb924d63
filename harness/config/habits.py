"""Makes what is usual in other Hydra applications mean the same here."""

from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Any

from hydra.core.default_element import ConfigDefault, GroupDefault, ResultDefault
from hydra.core.override_parser.types import Override, OverrideType

from harness.config.user_files import OUR_CONFIG, url_of
from harness.errors import UsageError
from harness.loading.catalogue import CONF, PARTS

_ONE_OF_EACH = ("experiment", "backend", "hydra/launcher")


def allow_habits(overrides: list[Override], config_name: str | None, repo: Any) -> None:
    """A `+` is never needed or in the way. Before a process or procedure, it adds to the others."""
    choices: dict[str, list[Override]] = {group: [] for group in (*PARTS, *_ONE_OF_EACH)}
    for override in overrides:
        key, value = override.key_or_group, override.value()
        if override.package or key.startswith("hydra."):
            continue
        if override.is_delete():
            if key in PARTS and isinstance(value, str):
                override.key_or_group, override._value = f"{key}.{value}", None
        elif isinstance(value, dict) or not repo.group_exists(key):
            # No file lists every nested setting, so any may be added. Planning checks the names.
            if "." in key or isinstance(value, dict) or override.is_add():
                override.type = OverrideType.FORCE_ADD
        elif key in choices:
            choices[key].append(override)
    primary = repo.load_config(config_name).defaults_list if config_name else []
    for group, given in choices.items():
        added = [each for each in given if each.is_add()]
        if group not in PARTS and added and len(given) > 1:
            raise UsageError(f"a study has one {group}; for several, use --multirun {group}=a,b")
        # Hydra cannot both replace a list and add to it, so the last override gets all the names.
        replacing = [x.value for x in primary if x.is_override() and x.group == group]
        replacing += [each.value() for each in given if each not in added]
        values = [*replacing[-1:], *(each.value() for each in added)]
        names = [name for value in values for name in listed(value)]
        for each in given:
            if group in PARTS or not names:
                each._value = names if each is given[-1] else []
            if group not in PARTS or replacing:
                each.type = OverrideType.CHANGE


def listed(value: object) -> list[str]:
    return [str(x) for x in (value if isinstance(value, list) else [value]) if x is not None]


def lay_over_our_config(name: str, repo: Any) -> None:
    """The file of --config-name gets whatever it leaves out from ours, unless it inherits that."""
    entries = [*_inherited(name, repo)]
    files = [name, *(entry.path for entry in entries if isinstance(entry, ConfigDefault))]
    if "config" in files and repo.load_config("config").path == url_of(CONF):
        return
    theirs, ours = repo.load_config(name), repo.load_config(OUR_CONFIG)
    is_override = {x.group: x.override for x in entries if isinstance(x, GroupDefault)}
    own = [ConfigDefault(path=OUR_CONFIG), *theirs.defaults_list]
    if not any(entry.is_self() for entry in own):
        own.append(ConfigDefault(path="_self_"))
    for entry in [x for x in ours.defaults_list if isinstance(x, GroupDefault)]:
        if is_override.get(entry.group) is False:  # Hydra allows one entry for a group
            ours.defaults_list.remove(entry)
        elif entry.group == "experiment" and entry.group not in is_override:
            ours.defaults_list.remove(entry)
            own.append(entry)  # one from the command line has the last word, as is usual
    theirs.defaults_list = sorted(own, key=lambda entry: entry.is_override())


def _inherited(name: str, repo: Any) -> Iterator[Any]:
    """The entries of a file's defaults list, and of the files that it inherits from."""
    for entry in getattr(repo.load_config(name), "defaults_list", ()):
        yield entry
        if isinstance(entry, ConfigDefault) and not entry.is_self():
            yield from _inherited(str(entry.path).lstrip("/"), repo)


def name_flat_files(owned: list[tuple[ResultDefault, str | None]], repo: Any) -> None:
    """A file with `_target_` at its top gives its own name to the process or procedure.

    `owned` pairs each file of the config with the chosen file that it is part of, if any.
    """
    flat = {
        file
        for entry, file in owned
        if entry.package in PARTS and "_target_" in repo.load_config(entry.config_path).config
    }
    for entry, file in owned:
        group, dot, rest = str(entry.package).partition(".")
        if file and file in flat and group in PARTS and not (dot and entry.config_path == file):
            entry.package = f"{group}.{PurePosixPath(file).stem}{dot}{rest}"
