"""The git commit of a user's code."""

import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any


def git_state(files: Sequence[Path]) -> dict[str, Any] | None:
    """Of the repository that holds the first file, or the working directory. None outside one.

    It has `changed` if a tracked file has, or if one of these files is not tracked.
    """

    def git(*arguments: object) -> str:
        words = ["git", "--no-optional-locks", "--literal-pathspecs", *map(str, arguments)]
        folder = files[0].parent if files else None
        done = subprocess.run(words, cwd=folder, capture_output=True, check=True, timeout=30)
        return done.stdout.decode(errors="replace").strip()

    try:
        commit, _, top = git("rev-parse", "HEAD", "--show-toplevel").partition("\n")
        own = [file.resolve() for file in files if file.resolve().is_relative_to(top)]
        changes = git("status", "--porcelain", "--untracked-files=no")
        untracked = git("ls-files", "--others", "--", *own) if own else ""
    except (OSError, subprocess.SubprocessError):
        return None
    return {"commit": commit, "changed": bool(changes or untracked)}
