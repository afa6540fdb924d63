"""Plans a stored study again with today's code, and says which defaults have moved since."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from harness.config.left_at_default import KEY, nodes_of, same
from harness.config.plan import Plan, plan_from_config, with_estimated_truths
from harness.config.serializing import OPAQUE, describe
from harness.config.trees import Tree, branch, children, merged, nested, without
from harness.config.truths import ESTIMATED
from harness.errors import UsageError
from harness.loading.catalogue import PARTS
from harness.loading.project import import_from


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
    for home in (homes := homes_of(config, folder)):
        import_from(home)
    try:
        if follow and KEY in config:
            config = _with_todays_defaults(config, homes)
        plan = plan_from_config(config, name)
    except UsageError as error:
        raise UsageError(f"{folder}: {error}") from error
    if ESTIMATED in config:
        plan = with_estimated_truths(plan, config[ESTIMATED])
    tables, lost = [], []
    for path in plan.options.published:
        if found := next((home / path for home in homes if (home / path).exists()), None):
            tables.append(found)
        else:
            lost.append(f"{path} is gone, so nothing is compared with it.")
    # The config has the replications that mc_error led to.
    options = replace(plan.options, published=tuple(tables), mc_error={})
    return replace(plan, options=options, notes=plan.notes + lost)


def homes_of(config: Tree, folder: Path | None) -> list[Path]:
    """Where relative paths and the user's modules may be: here, or where the study was run."""
    output = Path(str(config.get("output") or "results/runs")).parts
    places = [folder.resolve(), *folder.resolve().parents[:2]] if folder else []
    origins = [p.parents[len(output) - 1] for p in places if p.parts[1:][-len(output) :] == output]
    return list(dict.fromkeys([Path.cwd(), *origins[:1]]))


def _with_todays_defaults(config: Tree, homes: list[Path]) -> Tree:
    """The settings that were chosen, laid over what the recorded files set today."""
    record, defaults = config[KEY], _read_defaults(config[KEY], homes)
    today: Tree = config | {group: {} for group in PARTS}
    chosen: Tree = {group: {} for group in PARTS}
    for group, name, node in nodes_of(config):
        usual = branch(defaults, group, name)
        for key in branch(record, "removed", group).get(name, []):
            usual = without(usual, nested(key.split("."), None))
        chosen[group][name] = without(node, branch(record, "values", group, name))
        today[group][name] = merged(usual, chosen[group][name])
    if "${" in repr(defaults):
        from omegaconf import OmegaConf

        from harness.config.loader import plain_errors

        with plain_errors():
            today = branch(OmegaConf.to_container(OmegaConf.create(today), resolve=True))
    values = without({group: today[group] for group in PARTS}, chosen)
    return today | {KEY: record | {"values": values}}


def _read_defaults(record: Tree, homes: list[Path]) -> Tree:
    """What the recorded files set today. All of them must still be there."""
    files = {group: [*dict.fromkeys(x)] for group, x in branch(record, "files").items() if x}
    if not files:
        return {}
    # Imported late, since a study from Python objects has no files.
    from hydra.types import RunMode
    from omegaconf import OmegaConf

    from harness.config.loader import Loader, plain_errors

    given = record.get("folders", [])
    places = [place if "://" in place else home / place for place in given for home in homes]
    loader = Loader(None, places)
    sources = [source for source in loader.get_sources() if source.available()]
    for path in (f"{group}/{name}" for group in files for name in files[group]):
        if not any(source.is_config(path) for source in sources):
            raise UsageError(
                f"cannot find {given[0] if given else 'conf'}/{path}.yaml, which holds defaults. "
                "Run from the folder where the study was run, or restore the file."
            )
    choices = [f"+{group}={json.dumps(files[group], ensure_ascii=False)}" for group in files]
    with plain_errors():
        composed = OmegaConf.to_container(loader.load_configuration(None, choices, RunMode.RUN))
    return {group: branch(composed, group) for group in PARTS}


def moved_defaults(config: Tree, today: Plan) -> list[str]:
    """A line for each recorded default that `today`, a plan from this config, does not have."""
    parts = {
        (group, getattr(cell, group).name): getattr(cell, group).instance
        for cell in today.cells
        for group in PARTS
    }
    moved: list[str] = []
    for group, name, _ in nodes_of(today.config):
        was, now = (branch(each, KEY, "values", group, name) for each in (config, today.config))
        built = describe(parts.get((group, name)))
        for where, old, new, own in _differences(f"{group}.{name}", was, now, built):
            # A constructor may work a value out from a default such as None, or from a swept one.
            if not same(old, own) and (same(new, own) or not branch(config, "sweep", group)):
                old, new = (json.dumps(value, ensure_ascii=False) for value in (old, new))
                moved.append(f"{where}: {old} in the folder, {new} by default now")
    return moved


def _differences(where: str, was: object, now: object, built: object) -> Iterator[tuple[Any, ...]]:
    if isinstance(was, dict) and isinstance(now, dict | list):
        for key, value in children(now).items():
            own = children(built).get(key, value)
            yield from _differences(f"{where}.{key}", was.get(key, value), value, own)
    elif not same(was, now):
        yield where, was, now, built
