"""Commands of ours, written so that the user's shell reads them back as the same arguments."""

import re
import shlex
import sys
from collections.abc import Iterable

_PLAIN_ON_WINDOWS = re.compile(r"[\w=+:./\\~-]+")


def command_line(arguments: Iterable[object], platform: str = sys.platform) -> str:
    words = ["python", "-m", "harness", *map(str, arguments)]
    return " ".join(map(_for_windows, words)) if platform == "win32" else shlex.join(words)


def _for_windows(word: str) -> str:
    """cmd.exe knows only double quotes. Backslashes are doubled where they precede one."""
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    return '"' + re.sub(r'(\\*)("|\Z)', r"\1\1\2\2", word) + '"'
