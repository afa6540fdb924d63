"""Hands Hydra YAML files, however an editor saved them, if they are within limits."""

import re
from pathlib import Path

import yaml
from hydra._internal.core_plugins.file_config_source import FileConfigSource
from hydra.plugins.config_source import ConfigResult
from omegaconf import DictConfig, ListConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from harness.errors import UsageError
from harness.loading.catalogue import read_text
from harness.text.bounded_yaml import check_size

SCHEME = "harness"

# Text that is copied from a web page may have no-break spaces in its indents and after its keys.
_BEFORE_A_VALUE = re.compile(r"^[-\s]*([\w/ ]+:\s+)?", re.MULTILINE)
_REMEDIES = {"\t": "Indent with spaces, not tabs.", "```": "Delete the lines of backticks."}


def url_of(place: Path | str) -> str:
    """The search path entry by which Hydra reads a folder through `ConfigFiles`."""
    place = str(place).removeprefix("file://")
    return place if "://" in place else f"{SCHEME}://{Path(place).resolve()}"


def _read(path: Path) -> tuple[str, DictConfig | ListConfig]:
    """Its text and its settings."""
    try:
        text = read_text(path)
        text = _BEFORE_A_VALUE.sub(lambda match: match[0].replace("\xa0", " "), text)
        check_size(text)
        return text, OmegaConf.create(text)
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
        text, settings = _read(Path(self.path, self._normalize_file_name(config_path)))
        header = self._get_header_dict(text)
        if Path(config_path).parent.name == "experiment":
            # Hydra overlooks `# @package _global_` unless it comes first.
            header["package"] = header["package"] or "_global_"
        return ConfigResult(self.provider, self.full_path(), settings, header)

    def is_group(self, config_path: str) -> bool:
        # `published=` is a setting, not a choice among the files of the folder of that name.
        return config_path != "published" and super().is_group(config_path)
