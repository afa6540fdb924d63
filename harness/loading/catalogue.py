"""The experiments, processes and procedures that the files in conf/ describe, and their names."""

import inspect
import re
from collections.abc import Collection, Sequence
from itertools import takewhile
from pathlib import Path
from typing import Any

import yaml

from harness.errors import UsageError, suggestion
from harness.loading.building import build, required_parameters, takes_request
from harness.loading.project import ROOT, refuse_ambiguous, require_our
from harness.text import bounded_yaml, encoding

# A wheel carries conf/ inside the package; a checkout has it beside the package.
CONF = ROOT / "harness/conf" if (ROOT / "harness/conf").is_dir() else ROOT / "conf"

PARTS = ("process", "procedure")
GROUPS = ("experiment", *PARTS)

# What the adapter passes to a function of a series, by name.
_PASSED_WITH_SERIES = {"confidence", "confidence_level", "p", "rng"}


def names(group: str, conf: Path = CONF) -> list[str]:
    return sorted(path.stem for path in (conf / group).glob("*.yaml"))


def require_folder(user_conf: Path | None) -> None:
    if user_conf is not None and not user_conf.is_dir():
        raise UsageError(f"{user_conf} is not a folder, so it holds no config files")


def unknown(group: str, name: str, known: list[str]) -> UsageError:
    listing = "`python -m harness list` shows them all." if group in GROUPS else ""
    return UsageError(f"there is no {group} named '{name}'. {suggestion(name, known, listing)}")


def text(group: str, name: str, conf: Path = CONF) -> str:
    path = conf / group / f"{name}.yaml"
    if path.stem != name or not path.is_file():
        raise unknown(group, name, names(group, conf))
    return encoding.read_text(path)


def comments(group: str, name: str, conf: Path = CONF) -> list[str]:
    """The comment lines that open a file: its description and, for an experiment, its cost."""
    lines = takewhile(lambda line: line.startswith("#"), text(group, name, conf).splitlines())
    return [line.removeprefix("#").strip() for line in lines if not line.startswith("# @")]


def node(group: str, name: str, conf: Path = CONF) -> dict[str, Any]:
    """The class and settings that a file gives."""
    try:
        content = bounded_yaml.safe_load(text(group, name, conf))
    except yaml.YAMLError as error:
        raise UsageError(f"{conf / group / name}.yaml is not valid YAML: {error}") from None
    if (group, conf) == ("process", CONF):
        require_our("processes")  # the user's module might have a class of the same name
    # As is usual with Hydra, a user's file may have its settings at the top, under no name.
    found = content.get(name, content) if isinstance(content, dict) else None
    return found if isinstance(found, dict) else {}


def load(group: str, name: str, settings: dict[str, object] | None = None) -> Any:
    """Build a shipped process or procedure, with `settings` in place of those of its file."""
    return build(f"{group}.{name}", node(group, name) | (settings or {}))


def resolve(group: str, given: object) -> tuple[str, object]:
    """A process or procedure as a user gives it: its dotted path, and its node or the object.

    `given` is a name from `list`, a dotted path, a function or an object. `names_for` turns the
    path into its name.
    """
    if isinstance(given, type):
        raise UsageError(f"{group} takes an object, not the class: write {given.__name__}()")
    if isinstance(given, str):
        refuse_ambiguous(given)
        return given, {"_target_": given} if "." in given else node(group, given)
    definition = getattr(given, "function", given)
    definition = definition if hasattr(definition, "__name__") else type(definition)
    path = f"{definition.__module__}.{definition.__name__}"
    if inspect.isfunction(given):
        # With two arguments of other names, it is still called with a source and a request.
        data = [name for name in required_parameters(given) if name not in _PASSED_WITH_SERIES]
        if len(data) == 1 or takes_request(given):
            return path, {"_target_": given}
    return path, given


def names_for(group: str, paths: Sequence[str], taken: Collection[str] = ()) -> list[str]:
    """mine.TenBatches is ten_batches, or mine_ten_batches if something else has that name."""
    short = [_short_name(group, path) for path in paths]
    return [
        _snake_case(path.replace(".", "_")) if name in taken or short.count(name) > 1 else name
        for name, path in zip(short, paths, strict=True)
    ]


def _short_name(group: str, path: str) -> str:
    """A class of ours has the name of its file in conf/, such as n_steady for NSteady."""
    name = path.rpartition(".")[2]
    shipped = names(group) if path.startswith(("procedures.", "processes.")) else []
    return next((x for x in shipped if x.replace("_", "") == name.lower()), _snake_case(name))


def _snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).lower()
