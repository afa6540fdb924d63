"""Makes sure that the gate tests the user's working tree, and not an installed copy of it."""

import inspect
import pkgutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path

from harness.config.plan import Plan
from harness.config.stored import homes_of
from harness.errors import UsageError
from harness.loading.project import PACKAGES
from harness.results.summary import StudyResults


@contextmanager
def preferred(studies: Iterable[StudyResults]) -> Iterator[None]:
    """Meanwhile, import from the studies' working trees, even what is imported from elsewhere."""
    trees = dict.fromkeys(home for each in studies for home in homes_of(each.config, each.folder))
    hidden = _hidden_modules(trees)

    def take_out() -> dict[str, object]:
        names = [name for name in sys.modules if name.partition(".")[0] in hidden]
        return {name: sys.modules.pop(name) for name in names}

    roots = list(dict.fromkeys(str(root) for root, _ in hidden.values()))
    others = take_out()
    sys.path[:0] = roots
    try:
        yield
    finally:
        for root in roots:
            sys.path.remove(root)
        take_out()
        sys.modules.update(others)  # type: ignore[arg-type]


def _hidden_modules(trees: Iterable[Path]) -> dict[str, tuple[Path, Path]]:
    """The trees' top-level modules that an import finds elsewhere: each one's root and file."""
    found: dict[str, tuple[Path, Path]] = {}
    for root in (root for tree in trees for root in (tree, tree / "src")):
        for module in pkgutil.iter_modules([str(root)]):
            spec = PathFinder.find_spec(module.name, [str(root)])
            if spec and spec.origin and module.name not in {*PACKAGES, *sys.stdlib_module_names}:
                found.setdefault(module.name, (root, Path(spec.origin)))
    return {
        name: (root, file)
        for name, (root, file) in found.items()
        if (imported := _origin(name)) and imported.resolve() != file.resolve()
    }


def _origin(name: str) -> Path | None:
    with suppress(ValueError):  # it is imported, and has no spec
        if (spec := find_spec(name)) and spec.origin:
            return Path(spec.origin)
    return None


def refuse_stale_copies(plan: Plan) -> None:
    """Objects that a test passes in are already imported, perhaps from an outdated installation."""
    packages = {definition.__module__.partition(".")[0] for definition in _definitions(plan)}
    hidden = _hidden_modules([Path.cwd()])
    for name in packages & hidden.keys():
        own, imported = hidden[name][1], _origin(name)
        assert imported is not None
        for file in sorted(own.parent.rglob("*.py")) if own.stem == "__init__" else [own]:
            copy = imported.parent / file.relative_to(own.parent)
            if not copy.is_file() or copy.read_bytes() != file.read_bytes():
                raise UsageError(
                    f"{copy} is imported, and differs from {file} in your working tree. Run pytest "
                    "as `python -m pytest`, or install your package with `pip install -e .`"
                )


def files_of(plan: Plan) -> list[str]:
    """The files that define the plan's processes and procedures, apart from our own."""
    modules = (sys.modules.get(definition.__module__) for definition in _definitions(plan))
    return sorted({file for module in modules if (file := getattr(module, "__file__", None))})


def _definitions(plan: Plan) -> Iterator[object]:
    for part in (part.instance for cell in plan.cells for part in (cell.process, cell.procedure)):
        for each in (part, getattr(part, "function", part)):
            definition = each if inspect.isroutine(each) else type(each)
            if str(definition.__module__).partition(".")[0] not in PACKAGES:
                yield definition
