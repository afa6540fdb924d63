"""Commands of ours, written so that the user's shell reads them back as the same arguments."""

import re
import shlex
import sys
from collections.abc import Iterable

_PLAIN_ON_WINDOWS = re.compile(r"[\w=+:./\\~-]+")


def command_line(arguments: Iterable[object], platform: str = sys.platform) -> str:
    return " ".join(["python -m harness", *(quoted(str(each), platform) for each in arguments)])


def quoted(word: str, platform: str = sys.platform) -> str:
    if platform != "win32":
        return shlex.quote(word)
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    # cmd.exe knows only double quotes. Backslashes are doubled where they precede one.
    return '"' + re.sub(r'(\\*)("|\Z)', r"\1\1\2\2", word) + '"'
