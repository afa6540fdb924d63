"""The user's project: where its modules are, and what happens if one is named like ours."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec
from pathlib import Path

from harness.errors import UsageError

PACKAGES = ("harness", "procedures", "processes")
ROOT = Path(__file__).resolve().parents[2]


def import_from(home: Path) -> None:
    """Make a project's modules importable, here and in workers. They come last, to hide nothing."""
    folders = [str(folder) for folder in (home, home / "src") if folder.is_dir()]
    sys.path.extend(folder for folder in folders if folder not in sys.path)
    for package in PACKAGES:  # a worker imports them anew, and must find the same as this process
        if (file := _unless_ours(PathFinder.find_spec(package))) and not hiding_file(package):
            raise _clash(file, package)


def hiding_file(package: str) -> str | None:
    """The user's file that Python imports in place of this package of ours, if any."""
    return _unless_ours(find_spec(package)) if package in PACKAGES else None


def _unless_ours(spec: ModuleSpec | None) -> str | None:
    is_theirs = spec and spec.origin and Path(spec.origin).resolve().parent != ROOT / spec.name
    return spec.origin if spec and is_theirs else None


def require_our(package: str) -> None:
    if file := hiding_file(package):
        raise _clash(file, package)


def refuse_clash(module: str) -> None:
    """For an import that failed: refuse if a clash of names, either way round, may be the cause."""
    require_our(package := module.partition(".")[0])
    for file in _hidden_files(module, "**/*.py"):
        raise _clash(file, package)


def refuse_ambiguous(target: str) -> None:
    """Refuse a dotted name that would find a class of ours, if the user's hidden module has it."""
    module, _, name = target.rpartition(".")
    for file in _hidden_files(module, "__init__.py"):
        if name.encode() in re.findall(rb"\w+", file.read_bytes()):
            raise _clash(file, module.partition(".")[0])


def _hidden_files(module: str, pattern: str) -> Iterator[Path]:
    """Those of the user's module of this name, if our package is imported in its place."""
    package = module.partition(".")[0]
    if package in PACKAGES and not hiding_file(package):
        for root in (Path.cwd(), Path.cwd() / "src", Path(sys.path[0])):
            if not (root / "harness/loading/project.py").exists():  # or it is a checkout of ours
                base = root.joinpath(*module.split("."))
                yield from filter(Path.is_file, [base.with_suffix(".py"), *base.glob(pattern)])


def _clash(file: Path | str, package: str) -> UsageError:
    own = next((path for path in (Path(file), *Path(file).parents) if path.stem == package), file)
    return UsageError(
        f"{own} has the name of the harness's own `{package}` package, and Python can import only "
        f"one of them. Rename yours, for example to my_{package}, and whatever refers to it."
    )


@contextmanager
def importing_our(package: str) -> Iterator[None]:
    """Lets modules of ours import this package although a user's file hides it."""
    if not (file := hiding_file(package)):
        yield
        return
    theirs = {k: sys.modules.pop(k) for k in [*sys.modules] if k.partition(".")[0] == package}
    sys.path.insert(0, str(ROOT))
    try:
        yield
    finally:
        sys.path.remove(str(ROOT))
        # Our submodules stay, since numba's cache looks them up, unless the user has such a one.
        own = [f"{package}.{path.stem}" for path in Path(file).parent.glob("*")]
        for name in (package, *(own if Path(file).stem == "__init__" else ())):
            sys.modules.pop(name, None)
        sys.modules.update(theirs)
