"""A digest of an object as it is in memory: its settings and, for a user's, its loaded code.

Files alone would miss a notebook's classes, a global set at run time, and a module that was edited
after it was imported. A pickle would differ between processes for equal objects.
"""

import dataclasses
import dis
import hashlib
import inspect
import os
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, partial
from pathlib import Path
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any, cast

import numpy as np

from harness.config.serializing import takes_its_fields
from harness.engine.fingerprint.inputs import digest_of
from harness.engine.fingerprint.modules import is_users
from harness.engine.fingerprint.sources import digest
from harness.engine.generators import replacement
from harness.external.command import Command

# Where wrappers (numba's, lru_cache, properties, class methods) keep the function that they wrap.
_WRAPPED = ("py_func", "__wrapped__", "fget")
_CLASS_METADATA = ("__doc__", "__firstlineno__")  # set by the body of a nested class
_STARRED = inspect.CO_VARARGS | inspect.CO_VARKEYWORDS


Definitions = dict[int, tuple[object, str, "ObjectReader"]]
"""By its id, each class or function read so far: itself, its digest and the reader of it."""


class ObjectReader:
    def __init__(self, definitions: Definitions | None = None) -> None:
        """Readers that share `definitions` read each class and function once between them."""
        self.modules: set[str] = set()
        """The modules of the classes and functions met so far."""
        self.variables: dict[str, str] = {}
        """The digest of each class attribute and global variable met so far, by its name."""
        self._definitions = definitions
        self._seen: dict[int, tuple[object, str]] = {}

    def read(self, value: object) -> str:
        """Values that are equal but can act differently, as 0 and 0.0 do, read differently."""
        if isinstance(value, np.generic):
            return repr((value.dtype, value.item()))
        if value is None or isinstance(value, bool | int | float | complex | str):
            return repr(value)
        if self._definitions is not None and isinstance(value, type | FunctionType):
            if id(value) not in self._definitions:
                alone = ObjectReader()  # so that the digest does not depend on the cells' order
                self._definitions[id(value)] = value, alone.read(value), alone
            _, text, alone = self._definitions[id(value)]
            self.modules |= alone.modules
            self.variables |= alone.variables
            return text
        if id(value) not in self._seen:
            self._seen[id(value)] = (value, "a cycle")  # holding the value keeps its id unique
            self._seen[id(value)] = (value, digest([type(value).__name__, self._parts(value)]))
        return self._seen[id(value)][1]

    def _parts(self, value: Any) -> object:
        if isinstance(value, ModuleType):
            self.modules.add(value.__name__)
            return value.__name__
        if isinstance(value, type | FunctionType):
            return self._definition(value)
        if isinstance(value, CodeType):
            return _code_digest(value)
        if isinstance(value, CellType):
            with suppress(ValueError):  # a closure's variable may not be set yet
                return self.read(value.cell_contents)
        if isinstance(value, bytes | bytearray):
            return hashlib.sha256(value).hexdigest()
        if type(value) in (np.ndarray, np.memmap) and value.dtype != object:
            return [str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).hexdigest()]
        if type(value) in (list, tuple):
            return [self.read(item) for item in value]
        if isinstance(value, set | frozenset):
            return sorted(self.read(item) for item in value)
        if type(value) is dict:
            return [[self.read(key), self.read(item)] for key, item in value.items()]
        return self._instance(value)

    def _instance(self, value: Any) -> object:
        if renewed := replacement(value):  # a generator whose state is never the same twice
            return repr(renewed[1])
        kind = self.read(type(value))
        # A library's wrapper holds caches, but a partial or a user's own wrapper holds settings.
        has_settings = isinstance(value, partial) or is_users(type(value).__module__)
        for name in () if has_settings else _WRAPPED:
            if inspect.getattr_static(value, name, None) is not None:
                return [kind, self.read(getattr(value, name))]
        if dataclasses.is_dataclass(value) and takes_its_fields(cast(type, type(value))):
            settings = {f.name: getattr(value, f.name, None) for f in dataclasses.fields(value)}
            named = value.named_files() if isinstance(value, Command) else settings
            return [kind, self.read(settings), list(_named_files(named))]
        files = list(_named_files(getattr(value, "__dict__", {})))
        try:
            recipe = value.__reduce_ex__(4)
        except Exception:  # a lock, an open file: nothing that a result should depend on
            return [kind, self.read(getattr(value, "__dict__", None)), files]
        if not isinstance(recipe, str):
            recipe = [list(part) if isinstance(part, Iterator) else part for part in recipe]
        return [kind, self.read(recipe), files]

    def _definition(self, definition: type | FunctionType) -> object:
        module = definition.__module__ or "builtins"
        name = [module, definition.__qualname__]
        self.modules.add(module)
        if isinstance(definition, type):
            members = {
                key: member
                for key, member in (vars(definition).items() if is_users(module) else ())
                if key != "__annotate_func__"  # from Python 3.14, it holds the docstring too
                and (callable(member) or not key.startswith(("__", "_abc_")))
            }
            for key, member in members.items():
                self.variables[f"{definition.__name__}.{key}"] = self.read(member)
            return [name, self.read(definition.__bases__), self.read(members)]
        closure = definition.__closure__
        if is_users(home := definition.__globals__.get("__name__") or module):
            self.modules.add(home)  # `wraps` gives a function the module of another
        elif not is_users(module):
            return [name, self.read(closure)]
        own = (definition.__defaults__, definition.__kwdefaults__, vars(definition))
        return [name, self.read((definition.__code__, closure, own)), self._globals(definition)]

    def _globals(self, function: FunctionType) -> dict[str, str]:
        """What the function's global names stand for, also as `module.name` in a user's module."""
        steps = _instructions(function.__code__)
        self.modules.update(s.argval for s in steps if s.opname == "IMPORT_NAME" and s.argval)
        found, owner, path = {}, None, ""
        for step in steps:
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
                space, path = function.__globals__, step.argval
            elif step.opname in ("LOAD_ATTR", "LOAD_METHOD") and owner is not None:
                space, path = vars(owner), f"{path}.{step.argval}"
            else:
                owner = None
                continue
            value = space.get(step.argval)
            found[path] = self.variables[path] = self.read(value)
            owner = value if isinstance(value, ModuleType) and is_users(value.__name__) else None
        return found


# Disassembling is slow, and a study reads the same code again whenever it looks for carried state.
@lru_cache(maxsize=4096)
def _code_digest(code: CodeType) -> str:
    """Docstrings and layout shift the numbers of constants, names and jumps, so none counts."""
    bytecode: Any = dis.Bytecode(code)
    steps: list[dis.Instruction] = []
    for step in bytecode:
        if step.opname == "STORE_NAME" and step.argval in _CLASS_METADATA:
            steps.pop()
        elif step.opname not in ("NOP", "EXTENDED_ARG"):
            steps.append(step)
    place = partial(bisect_left, [step.offset for step in steps])

    def argument(step: dis.Instruction) -> object:
        if step.opcode in dis.hasconst:
            return ObjectReader().read(code.co_consts[step.arg or 0])
        if step.opcode in dis.hasjrel:
            return place(step.argval)
        return step.argrepr if step.opcode in dis.hasname else step.arg

    guarded = {
        number: place(entry.target)
        for entry in bytecode.exception_entries
        for number in range(place(entry.start), place(entry.end))
    }
    parameters = code.co_argcount, code.co_kwonlyargcount, code.co_flags & _STARRED
    instructions = [(step.opname, argument(step)) for step in steps]
    return digest([instructions, guarded, code.co_varnames, parameters])


@lru_cache(maxsize=4096)
def _instructions(code: CodeType) -> list[dis.Instruction]:
    own = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    nested = (each for each in code.co_consts if isinstance(each, CodeType))
    return own + [step for each in nested for step in _instructions(each)]


def _named_files(value: object, depth: int = 4) -> Iterator[str | None]:
    """A digest of each file that these settings name. Compiled code may read one unobserved."""
    if isinstance(value, dict | list | tuple) and depth:  # the depth also ends a cycle
        for item in value.values() if isinstance(value, dict) else value:
            yield from _named_files(item, depth - 1)
    if isinstance(value, str) and {".", "/", "\\"}.isdisjoint(value):
        return  # it does not look like a path
    if isinstance(value, str | os.PathLike) and os.path.isfile(value):  # noqa: PTH113
        yield digest_of(Path(value))
