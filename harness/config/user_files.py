"""Hands Hydra YAML files, however an editor saved them, if they are within limits."""

import re
from copy import deepcopy
from functools import lru_cache
from pathlib import Path

import yaml
from hydra._internal.core_plugins.file_config_source import FileConfigSource
from hydra.plugins.config_source import ConfigResult
from omegaconf import DictConfig, ListConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from harness.errors import UsageError
from harness.loading.catalogue import CONF
from harness.text.bounded_yaml import check_size
from harness.text.encoding import read_text

SCHEME = "harness"
OUR_CONFIG = "harness_config"
"""Another name of our config.yaml, since the user may have one too."""

# Text that is copied from a web page may have no-break spaces in its indents and after its keys.
_BEFORE_A_VALUE = re.compile(r"^[-\s]*([\w/ ]+:\s+)?", re.MULTILINE)
_REMEDIES = {"\t": "Indent with spaces, not tabs.", "```": "Delete the lines of backticks."}


def url_of(place: Path | str) -> str:
    """The search path entry by which Hydra reads a folder through `ConfigFiles`."""
    place = str(place).removeprefix("file://")
    return place if "://" in place else f"{SCHEME}://{Path(place).resolve()}"


@lru_cache(maxsize=256)
def _parsed(path: Path, text: str) -> DictConfig | ListConfig:
    """Each job of a --multirun, and each folder of a `check`, asks for the same files again."""
    try:
        check_size(text)
        return OmegaConf.create(text)
    except yaml.reader.ReaderError as error:
        raise UsageError(f"{path} is not plain UTF-8 text; save it as UTF-8") from error
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        shown = "".join(text.splitlines()[line - 1 : line])
        remedy = next((_REMEDIES[mark] for mark in _REMEDIES if mark in shown), "Mend the YAML.")
        raise UsageError(f"cannot read {path}, line {line}: {error.problem}. {remedy}") from error
    except (yaml.YAMLError, OmegaConfBaseException) as error:
        raise UsageError(f"cannot read {path}: {str(error).splitlines()[0]}") from error


class ConfigFiles(FileConfigSource):
    @staticmethod
    def scheme() -> str:
        return SCHEME

    def load_config(self, config_path: str) -> ConfigResult:
        path = Path(self.path, self._normalize_file_name(config_path))
        text = _BEFORE_A_VALUE.sub(lambda match: match[0].replace("\xa0", " "), read_text(path))
        header = self._get_header_dict(text)
        if Path(config_path).parent.name == "experiment":
            # Hydra overlooks `# @package _global_` unless it comes first.
            header["package"] = header["package"] or "_global_"
        return ConfigResult(self.provider, self.full_path(), deepcopy(_parsed(path, text)), header)

    def is_group(self, config_path: str) -> bool:
        # These are settings, and not choices among the files of a folder that has their name.
        return config_path not in ("output", "published", "report") and super().is_group(
            config_path
        )

    def _normalize_file_name(self, name: str) -> str:  # type: ignore[override]
        is_alias = name == OUR_CONFIG and Path(self.path) == CONF
        return super()._normalize_file_name("config" if is_alias else name)
