"""Hydra's config loader, which here also records who set what while it composes."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from hydra import version
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.utils import create_config_search_path
from hydra.core.config_search_path import SearchPathQuery
from hydra.core.default_element import ResultDefault
from hydra.core.override_parser.types import Override
from hydra.core.plugins import Plugins
from hydra.errors import HydraException, MissingConfigException, OverrideParseException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import ConfigAttributeError, ConfigKeyError, OmegaConfBaseException

from harness.config.habits import allow_habits, lay_over_our_config, listed, name_flat_files
from harness.config.trees import Tree, branch, merged, nested, without
from harness.config.user_files import ConfigFiles, url_of
from harness.errors import UsageError
from harness.loading import catalogue
from harness.loading.catalogue import GROUPS, PARTS
from harness.loading.project import refuse_ambiguous
from harness.text.bounded_yaml import limited_interpolation

_DOTTED_NAME = re.compile(r"(?!.*\.ya?ml$)[^\W\d]\w*(\.[^\W\d]\w*)+")
_OWN_FILE = "For your own DIR/{0}/NAME.yaml, write {0}=NAME --config-dir DIR."


@dataclass
class Origins:
    """Where the settings of one composed config came from."""

    typed: Tree = field(default_factory=dict)
    """What the command line set."""
    own: Tree = field(default_factory=dict)
    """What the user's files set, apart from those of processes and procedures."""
    shipped: Tree = field(default_factory=dict)
    """Likewise for our files."""
    chosen: Tree = field(default_factory=dict)
    """What all files set, unless a process's or procedure's file set it later."""
    files: dict[str, list[str]] = field(default_factory=lambda: {group: [] for group in PARTS})
    """The names of the processes' and procedures' files."""
    places: list[str] = field(default_factory=list)
    """The URLs of the folders and packages that hold those files."""


class Loader(ConfigLoaderImpl):
    """`origins` is about the last config that it composed."""

    def __init__(self, main: Path | None, others: Sequence[Path | str] = ()) -> None:
        Plugins.instance().register(ConfigFiles)
        version.setbase("1.3")
        search_path = create_config_search_path(url_of(main) if main else None)
        for place in others if main == catalogue.CONF else (*others, catalogue.CONF):
            search_path.prepend("command-line", url_of(place), SearchPathQuery(provider="schema"))
        super().__init__(search_path)
        # Hydra would otherwise copy all the schemas in its store for each config that it composes.
        schemas: Any = self.get_sources()[-1]
        schemas.__deepcopy__ = lambda _: schemas
        self.origins = Origins()
        self._classes: dict[str, list[str]] = {}

    def load_configuration(self, *arguments: Any, **keywords: Any) -> DictConfig:
        try:
            return super().load_configuration(*arguments, **keywords)
        except (AssertionError, AttributeError) as error:  # OmegaConf has no message for this
            raise UsageError(
                "cannot add a key under a null setting; give it in an experiment file"
            ) from error

    def _process_config_searchpath(
        self, config_name: str | None, parsed_overrides: list[Override], repo: Any
    ) -> None:
        """Hydra's first use of the overrides, and so the place to record and adapt them."""
        self.origins, self._classes = Origins(), {}
        for override in parsed_overrides:
            if override.key_or_group == "hydra.searchpath":
                override._value = [*map(url_of, listed(override.value()))]
        super()._process_config_searchpath(config_name, parsed_overrides, repo)
        if config_name:
            lay_over_our_config(config_name, repo)
        allow_habits(parsed_overrides, config_name, repo)
        for override in parsed_overrides:
            key, value = override.key_or_group, override.value()
            if key in PARTS and any(map(_DOTTED_NAME.fullmatch, names := listed(value))):
                dotted, files = filter(_DOTTED_NAME.fullmatch, names), repo.get_group_options(key)
                self._classes[key] = [x for x in dotted if x not in files]
                override._value = [x for x in names if x not in self._classes[key]]
            if override.is_delete() or (key in GROUPS and not isinstance(value, dict)):
                key, value = key.partition(".")[0], {}
            self.origins.typed = merged(self.origins.typed, nested(key.split("."), value))

    def _compose_config_from_defaults_list(
        self, defaults: list[ResultDefault], repo: Any
    ) -> DictConfig:
        parents = {str(entry.config_path): entry.parent for entry in defaults}

        def part_file(path: str | None, parent: str | None) -> str | None:
            """The chosen file of a process or procedure that is this one, or inherits from it."""
            own = path if str(path).partition("/")[0] in PARTS else None
            return (parent and part_file(parent, parents.get(parent))) or own

        owned = [(entry, part_file(entry.config_path, entry.parent)) for entry in defaults]
        name_flat_files(owned, repo)
        seen = set()
        for entry, file in owned:
            self._record(entry, repo, holds_defaults=bool(file))
            group, _, name = str(file).partition("/")
            if file == entry.config_path:
                if (file, entry.package) in seen:  # again, it would undo an experiment's settings
                    raise UsageError(f"the {group} {name} is chosen twice; choose it once")
                seen.add((file, entry.package))
                self.origins.files[group].append(name)
        config = super()._compose_config_from_defaults_list(defaults, repo)
        for group, paths in self._classes.items():
            taken = config.get(group) or {}
            for name, path in zip(catalogue.names_for(group, paths, taken), paths, strict=True):
                refuse_ambiguous(path)
                node = {group: {name: {"_target_": path}}}
                config.merge_with(node)
                self.origins.typed = merged(self.origins.typed, node)
        return config

    def _record(self, entry: ResultDefault, repo: Any, holds_defaults: bool) -> None:
        file, origins = repo.load_config(entry.config_path), self.origins
        if file.provider in ("hydra", "schema") and not holds_defaults:
            return
        settings = OmegaConf.to_container(file.config)
        layer = branch(nested(entry.package.split(".") if entry.package else [], settings))
        if holds_defaults:
            origins.chosen = without(origins.chosen, layer)
            origins.places.append(file.path)
        else:
            origins.chosen = merged(origins.chosen, layer)
        if file.path == url_of(catalogue.CONF):
            _refuse_shadowing(str(entry.config_path), repo)
            origins.shipped = merged(origins.shipped, layer)
        elif not holds_defaults:
            origins.own = merged(origins.own, layer)


def _refuse_shadowing(path: str, repo: Any) -> None:
    group = path.partition("/")[0]
    for source in repo.get_sources() if group in GROUPS else ():
        if source.full_path() != url_of(catalogue.CONF) and source.is_config(path):
            raise UsageError(
                f"{source.path}/{path}.yaml has the name of a shipped {group}, which Hydra would "
                "use in its place. Rename your file."
            )


@contextmanager
def plain_errors() -> Iterator[None]:
    """Bounds the work of interpolation, and rewords Hydra's errors as one message with a remedy."""
    try:
        with limited_interpolation():
            yield
    except (UsageError, BrokenPipeError):
        raise
    except RecursionError as error:
        raise UsageError("the config's interpolations are nested too deeply; flatten it") from error
    except (HydraException, OmegaConfBaseException, OSError, ValueError) as error:
        raise _explained(error) from error


def _explained(error: Exception) -> UsageError:
    if isinstance(error, MissingConfigException) and error.missing_cfg_file:
        group, _, name = error.missing_cfg_file.strip("/").rpartition("/")
        top = group.partition("/")[0]
        if top in GROUPS and (group != top or name.endswith(".yaml")):
            return UsageError(f"a file is chosen by name, not by path. {_OWN_FILE.format(top)}")
        known = [*(error.options or catalogue.names(group))]
        unknown = catalogue.unknown(group or "config file", name, known)
        return UsageError(f"{unknown} {_OWN_FILE.format(top)}") if top in GROUPS else unknown
    if isinstance(error, OverrideParseException):
        return UsageError(
            f"cannot read the argument {error.override!r}. Write key=value or key=[a,b], "
            "and put quotes inside the value if it has spaces or punctuation: key=\"'a b'\"."
        )
    cause = error.__cause__
    if isinstance(cause, ConfigAttributeError | ConfigKeyError) and "." not in str(cause.full_key):
        from harness.config.components import unknown_setting

        return unknown_setting(str(cause.full_key))
    detail = str(error).split("\n\n")[0].split("\n    full_key")[0]
    if key := getattr(error, "full_key", None):
        detail = f"cannot work out {key}: {detail}"
    reason = f": {str(cause).splitlines()[0]}" if cause else ""
    return UsageError(" ".join(f"{detail}{reason}".split()))
