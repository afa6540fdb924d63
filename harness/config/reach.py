"""Refuses a setting that the user gave and that would reach nothing in the study."""

from collections.abc import Iterator

from harness.config.trees import Tree, branch
from harness.errors import UsageError, suggestion
from harness.loading.catalogue import PARTS


def unchosen(given: Tree, config: Tree) -> Iterator[tuple[str, str, str]]:
    """The key, the group and the name, wherever `given` names what `config` has not chosen."""
    swept = {group: branch(given, "sweep", group) for group in PARTS}
    restricted = branch(given, "restrict_processes")
    mentions = [
        *((f"sweep.{g}", g, [k for k in swept[g] if isinstance(swept[g][k], dict)]) for g in PARTS),
        ("bonferroni", "procedure", given.get("bonferroni") or []),
        ("restrict_targets", "procedure", [*branch(given, "restrict_targets")]),
        ("restrict_processes", "procedure", [*restricted]),
        *((f"restrict_processes.{name}", "process", restricted[name]) for name in restricted),
        ("per_process", "process", [*branch(given, "per_process")]),
    ]
    for key, group, names in mentions:
        chosen = [*branch(config, group)]
        for name in names if isinstance(names, list) else [names]:
            if chosen and name not in chosen and name is not None and "${" not in str(name):
                yield key, group, str(name)


def refuse_unchosen(given: Tree, config: Tree) -> None:
    for key, group, name in unchosen(given, config):
        hint = suggestion(name, branch(config, group))
        raise UsageError(f"{key}: this study has no {group} named '{name}'. {hint}")
    if given.get("bonferroni") and not config.get("joint"):
        raise UsageError("bonferroni is for a joint study; add joint=true, or remove it")
