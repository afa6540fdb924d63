"""Plans a stored study again with today's code, and says which defaults have moved since."""

import json
import shlex
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from harness import catalogue
from harness.building import build
from harness.config import left_at_default
from harness.config.left_at_default import KEY, implicit, is_swept, nodes_of, same
from harness.config.origins import defaults_in
from harness.config.plan import Plan, plan_from_config, with_estimated_truths
from harness.config.serializing import OPAQUE, describe
from harness.config.trees import Tree, branch, children, merged
from harness.config.truths import ESTIMATED
from harness.errors import UsageError
from harness.locating import locate


@dataclass(frozen=True)
class UnlikeDefault:
    setting: str
    stored: object
    default: object

    def __str__(self) -> str:
        was, now = (json.dumps(value, ensure_ascii=False) for value in (self.stored, self.default))
        return f"{self.setting}: {was} in the folder, {now} by default now"


def stored_plan(config: Tree, name: str, folder: Path | None, *, follow: bool = False) -> Plan:
    """This imports the classes that the config names.

    With `follow`, the settings that were not chosen take today's defaults, if they are recorded.
    """
    nodes = repr([*nodes_of(config), config.get("sweep")])
    if any(mark in nodes for mark in (OPAQUE, "__main__.", "<locals>", "<lambda>")):
        raise UsageError(
            f"{folder} was made from objects that cannot be built again from its config. "
            "Define them as dataclasses with plain settings, in a module that can be imported."
        )
    homes = homes_of(config, folder)
    sys.path.extend(str(home) for home in homes if str(home) not in sys.path)
    try:
        if follow and KEY in config:
            config = left_at_default.with_todays_defaults(config, _todays_defaults(config, homes))
        plan = plan_from_config(config, name)
    except UsageError as error:
        raise UsageError(f"{folder}: {error}") from error
    if ESTIMATED in config:
        plan = with_estimated_truths(plan, config[ESTIMATED])
    tables = [_found(path, homes) for path in plan.options.published]
    lost = [
        f"{path} is gone, so nothing is compared with it." for path in tables if not path.exists()
    ]
    options = replace(plan.options, published=tuple(filter(Path.exists, tables)))
    options = replace(options, mc_error={})  # the config has the replications that it led to
    return replace(plan, options=options, notes=plan.notes + lost)


def homes_of(config: Tree, folder: Path | None) -> list[Path]:
    """Where relative paths and the user's modules may be: here, or where the study was run."""
    output = Path(str(config.get("output") or "results/runs")).parts
    places = [folder.resolve(), *folder.resolve().parents[:2]] if folder else []
    origins = [p.parents[len(output) - 1] for p in places if p.parts[1:][-len(output) :] == output]
    return list(dict.fromkeys([Path.cwd(), *origins[:1]]))


def _found(path: Path, homes: list[Path]) -> Path:
    return next((home / path for home in homes if (home / path).exists()), path)


def _todays_defaults(config: Tree, homes: list[Path]) -> Tree:
    """What the recorded YAML files set, all of which must still be there."""
    given = [Path(folder) for folder in config[KEY].get("folders", [])]
    folders = [home / folder for folder in given for home in homes]
    for group, names in branch(config, KEY, "files").items():
        for name in (name for name in names if not catalogue.find(group, name, folders)):
            path = (given[0] if given else Path("conf")) / group / f"{name}.yaml"
            raise UsageError(
                f"cannot find {path}, which holds the defaults of a {group}. Run from the folder "
                "where the study was run, or restore the file."
            )
    return defaults_in(branch(config, KEY, "files"), folders)


def moved_defaults(config: Tree, today: Plan) -> list[UnlikeDefault]:
    """The recorded defaults that `today`, a plan from this config, does not have."""
    moved: list[UnlikeDefault] = []
    for group, name, node in nodes_of(today.config):
        where, before = f"{group}.{name}", branch(config, KEY, "values", group, name)
        if suspects := list(_differences(where, before, _in_full(node))):
            # A constructor may turn a default such as None into the value that was stored.
            differences = _differences(where, before, _as_built(where, node), absent=True)
            unlike = {each.setting for each in differences}
            moved += [each for each in suspects if each.setting in unlike]
    return moved


def _as_built(where: str, node: Tree) -> Tree:
    settings = {key: node[key] for key in node if key not in ("truth", "truth_se")}
    try:
        return branch(describe(build(where, settings)))
    except UsageError:  # it needs a setting that only a sweep gives
        return {}


def unlike_defaults(config: Tree, command: str | None, folder: Path | None) -> list[UnlikeDefault]:
    """For a config with no record: its settings that differ from today's defaults."""
    folders = [home / given for given in _config_dirs(command) for home in homes_of(config, folder)]
    files = {
        group: [name for name in branch(config, group) if catalogue.find(group, name, folders)]
        for group in catalogue.PARTS
    }
    defaults = defaults_in(files, folders)
    differences: list[UnlikeDefault] = []
    for group, name, node in nodes_of(config):
        where = f"{group}.{name}"
        usual = branch(defaults, group, name)
        if not _same_class(where, usual, node):
            usual = {"_target_": node["_target_"]}
        own = {k: node[k] for k in node if k != "_target_" and not is_swept(config, group, name, k)}
        differences += _differences(where, own, _in_full(usual))
    return differences


def _config_dirs(command: str | None) -> list[Path]:
    words = shlex.split((command or "").replace("--config-dir=", "--config-dir "))
    return [Path(value) for flag, value in pairwise(words) if flag in ("--config-dir", "-cd")]


def _same_class(where: str, usual: Tree, node: Tree) -> bool:
    try:
        return locate(where, usual.get("_target_")) is locate(where, node["_target_"])
    except UsageError:
        return False


def _in_full(node: Tree) -> Tree:
    return dict(merged(node, implicit(node)))


def _differences(
    where: str, old: Tree, new: Tree, *, absent: bool = False
) -> Iterator[UnlikeDefault]:
    """Settings that `new` lacks count only if `absent` is set."""
    for key, value in old.items():
        setting = f"{where}.{key}"
        if isinstance(value, dict) and isinstance(new.get(key, {}), dict | list):
            yield from _differences(setting, value, children(new.get(key)), absent=absent)
        elif not same(value, new[key]) if key in new else absent:
            yield UnlikeDefault(setting, value, new.get(key))
