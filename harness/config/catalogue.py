"""The shipped experiments, processes and procedures, as the files in conf/ describe them."""

from pathlib import Path
from typing import Any

import yaml

from harness.errors import UsageError, suggestion

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries conf/ inside the package; a checkout has it beside the package.
CONF = _PACKAGE / "conf" if (_PACKAGE / "conf").is_dir() else _PACKAGE.parent / "conf"

GROUPS = ("experiment", "process", "procedure")


def names(group: str, conf: Path = CONF) -> list[str]:
    return sorted(path.stem for path in (conf / group).glob("*.yaml"))


def unknown(group: str, name: str, known: list[str]) -> UsageError:
    listing = "`python -m harness list` shows them all." if group in GROUPS else ""
    return UsageError(f"there is no {group} named '{name}'. {suggestion(name, known, listing)}")


def _text(group: str, name: str) -> str:
    if name not in names(group):
        raise unknown(group, name, names(group))
    return (CONF / group / f"{name}.yaml").read_text(encoding="utf-8")


def comments(group: str, name: str) -> list[str]:
    """The comment lines that open a file: its description and, for an experiment, its cost."""
    lines = []
    for line in _text(group, name).splitlines():
        if not line.startswith("#"):
            break
        if not line.startswith("# @"):
            lines.append(line.removeprefix("#").strip())
    return lines


def node(group: str, name: str) -> dict[str, Any]:
    return dict(yaml.safe_load(_text(group, name))[name])


def load(group: str, name: str, settings: dict[str, Any] | None = None) -> Any:
    """Build a shipped process or procedure, with some of its settings replaced."""
    from harness.config.building import build

    return build(f"{group}.{name}", node(group, name) | (settings or {}))
