"""What a search was asked about, and how its studies are run."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from harness.api.execution import execute
from harness.api.progress import Observer
from harness.config import left_at_default
from harness.config.components import checked_nodes, defaults
from harness.config.objects import varied
from harness.config.plan import Plan, plan_from_config
from harness.config.serializing import OBJECT
from harness.config.trees import Tree, branch
from harness.config.truths import ESTIMATE
from harness.errors import UsageError, suggestion
from harness.loading import catalogue
from harness.loading.building import locate
from harness.loading.validation import as_mapping, as_tuple
from harness.results.summary import StudyResults
from harness.search.ranges import Maker
from harness.search.trials import Candidate
from harness.studies.options import Options, parse_options


@dataclass(frozen=True)
class Setup:
    parts: dict[str, Tree]
    """The nodes of the processes and the procedures, by group and name."""
    settings: Tree
    """The other config keys, but for `search`."""
    observer: Observer
    command: str | None = None

    @classmethod
    def of(cls, config: Tree, observer: Observer, command: str | None = None) -> "Setup":
        parts = {g: checked_nodes(g, config[g]) if config.get(g) else {} for g in catalogue.PARTS}
        settings = {key: config[key] for key in config if key not in (*parts, "search")}
        return cls(parts, settings, observer, command)

    @cached_property
    def options(self) -> Options:
        return parse_options(defaults() | self.settings)

    def folder(self, name: str = "") -> Path | None:
        """In the part of the results folder that is the search's own."""
        return self.options.output and self.options.output / "search" / name

    def maker(self, group: str, name: str) -> Maker:
        node = self.parts[group][name]
        return type(node[OBJECT]) if OBJECT in node else locate(f"{group}.{name}", node["_target_"])

    def varied(self, group: str, name: str, changes: Tree) -> Tree:
        return varied(f"{group}.{name}", self.parts[group][name], changes)

    def with_processes(self, names: Collection[str]) -> "Setup":
        """Those of its own that are named or, if it has none, those of the catalogue."""
        own = self.parts["process"]
        kept = {name: own[name] if own else catalogue.node("process", name) for name in names}
        settings = _renamed(self.settings, "process", {name: [] for name in own.keys() - kept})
        return replace(self, parts=self.parts | {"process": kept}, settings=settings)

    def plan(self, group: str, named: Mapping[str, Candidate], **changes: object) -> Plan:
        """A study with these candidates as its `group`. Judging `require` is left to the search."""
        made = {name: self.varied(group, c.subject, c.settings) for name, c in named.items()}
        names = {old: [n for n in named if named[n].subject == old] for old in self.parts[group]}
        settings = _renamed(self.settings, group, names) | changes | {"require": {}}
        if record := branch(settings, left_at_default.KEY):
            # What a search finds is chosen: the gate must not put a default in its place.
            own: Tree = {key: branch(record, key) | {group: {}} for key in ("values", "files")}
            settings[left_at_default.KEY] = record | own
        return plan_from_config(settings | self.parts | {group: made})

    def run(self, plan: Plan) -> StudyResults:
        return execute(plan, plan.options.output, self.observer, command=self.command)


def _renamed(settings: Tree, group: str, names: Mapping[str, list[str]]) -> Tree:
    """What the settings say of a process or procedure, they now say of each of its new names."""

    def keys(tree: Tree) -> Tree:
        return {new: tree[old] for old in tree for new in names.get(old, [old])}

    key = {"process": "per_process", "procedure": "restrict_targets"}[group]
    renamed = settings | ({key: keys(settings[key])} if branch(settings, key) else {})
    if swept := branch(settings, "sweep", group):
        renamed["sweep"] = settings["sweep"] | {group: keys(swept)}
    if group == "procedure" and (listed := settings.get("bonferroni")):
        renamed["bonferroni"] = [*keys(dict.fromkeys(as_tuple("bonferroni", listed)))]
    return renamed


def checked_search(setup: Setup, given: object, group: str, *others: str) -> Tree:
    """The config key `search`, which may hold ranges for `group`, and these other keys."""
    search = {key: x for key, x in as_mapping("search", given).items() if x not in (None, {})}
    for key in search.keys() - {group, *others}:
        hint = "falsify takes ranges under search.process, and tune under search.procedure."
        raise UsageError(f"this search takes no search.{key}. {suggestion(key, others, hint)}")
    settings = setup.settings
    if len(setup.parts["procedure"]) != 1 or branch(settings, "sweep", "procedure"):
        raise UsageError("a search is about one procedure: choose one, and do not sweep it")
    if branch(settings, "sweep", group):
        raise UsageError(f"give the values of sweep.{group} under search.{group} instead")
    unfit = {key: settings.get(key) for key in ("shard", "restrict_processes", "mc_error")}
    for key in filter(unfit.get, unfit):
        raise UsageError(f"a search takes no {key}; set {key}=null")
    if setup.options.require.published:
        raise UsageError("no paper has the settings to be tried; set require.published=null")
    nodes = setup.parts["process"].values()
    if group == "process" and any(node.get("truth") not in (None, ESTIMATE) for node in nodes):
        raise UsageError(
            "one truth cannot hold for every process that is tried. Set it to estimate, or give "
            "the process its own mean or quantile(p)."
        )
    return search
