"""Random generators that a user's code has besides the `rng` that it is given."""

import ctypes
import gc
import hashlib
import pickle
import random
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FunctionType, ModuleType
from typing import Any, ClassVar

import numpy as np
from numpy.random.mtrand import get_bit_generator, set_bit_generator

GLOBAL_GENERATORS = (np.random.random.__self__, random.random.__self__)  # type: ignore[attr-defined]
_MT19937_BYTES = 4 * (624 + 1)  # its key, and its position in that

_State = tuple[bytes, float | None, tuple[Any, ...]]


def generators_in(root: object) -> list[Any]:
    """Those that an object holds at any depth, as do the local variables of a paused `blocks`."""
    found, pending, seen = [], [root], set()
    while pending:
        if id(value := pending.pop()) in seen or isinstance(value, type | ModuleType):
            continue
        seen.add(id(value))
        if isinstance(value, np.random.Generator | np.random.RandomState | random.Random):
            found.append(value)
        elif isinstance(value, FunctionType):
            pending += value.__closure__ or ()
        else:
            pending += gc.get_referents(value)
    return found


def replacement(value: Any) -> tuple[Callable[..., object], tuple[object, ...]] | None:
    """For a global or unseeded generator, how another process gets its own; otherwise None.

    A copy of such a generator would give every replication the same numbers.
    """
    for number, generator in enumerate(GLOBAL_GENERATORS):
        if value is generator:
            return _global_generator, (number,)
    if not isinstance(value, np.random.Generator | np.random.RandomState):
        return None
    entropy = getattr(value._bit_generator.seed_seq, "entropy", None)  # type: ignore[union-attr]
    if isinstance(entropy, int) and entropy >= 2**96:  # the operating system gave it
        return _unseeded, (type(value), type(value._bit_generator))  # type: ignore[union-attr]
    return None


def _global_generator(number: int) -> object:
    return GLOBAL_GENERATORS[number]


def _unseeded(generator: type, bit_generator: type) -> object:
    return generator(bit_generator())


def global_state() -> _State:
    """`np.random.get_state` takes longer than a quick replication, so its memory is copied."""
    bits = get_bit_generator()
    if type(bits) is not np.random.MT19937:
        return pickle.dumps(np.random.get_state(legacy=False)), None, random.getstate()
    with GlobalStream.lock:
        address = bits.ctypes.state_address
        memory = ctypes.string_at(address, _MT19937_BYTES)
        # Normals come in pairs. If a draw leaves the memory as it was, one had been waiting.
        normal = np.random.standard_normal()
        waiting = normal if ctypes.string_at(address, _MT19937_BYTES) == memory else None
        _set_numpys_state(memory, waiting)
        return memory, waiting, random.getstate()


def _set_global_state(state: _State) -> None:
    _set_numpys_state(*state[:2])
    random.setstate(state[2])


def _set_numpys_state(memory: bytes, waiting: float | None) -> None:
    bits = get_bit_generator()
    if type(bits) is not np.random.MT19937:
        np.random.set_state(pickle.loads(memory))
    elif waiting is None:
        set_bit_generator(bits)  # this discards a waiting normal
        ctypes.memmove(bits.ctypes.state_address, memory, _MT19937_BYTES)
    else:
        *key, position = np.frombuffer(memory, np.uint32).tolist()
        np.random.set_state(("MT19937", key, position, 1, waiting))


@contextmanager
def restoring_global_state() -> Iterator[None]:
    state = global_state()
    try:
        yield
    finally:
        with GlobalStream.lock:  # another thread's study may be drawing from them
            _set_global_state(state)


class GlobalStream:
    """Inside `with`, the global generators give the numbers of this key, from where they left off.

    Each run of a model and each call of a procedure has its own, so that neither depends on what
    else the study holds. Saving a state is slow, so it is put off until another stream needs them.
    """

    lock: ClassVar = threading.RLock()
    """Hold it while streams are in use, since all threads share the global generators."""
    _entered: ClassVar[list["GlobalStream"]] = []
    _installed: ClassVar[Callable[[], "GlobalStream | None"]] = lambda: None

    def __init__(self, *key: object) -> None:
        self._key = key
        self._state: _State | None = None

    def __enter__(self) -> None:
        self._install()
        self._entered.append(self)

    def __exit__(self, *_: object) -> None:
        self._entered.pop()
        if self._entered:
            self._entered[-1]._install()

    def _install(self) -> None:
        if (installed := GlobalStream._installed()) is self:
            return
        if installed:
            installed._state = global_state()
        GlobalStream._installed = weakref.ref(self)
        if self._state:
            _set_global_state(self._state)
        else:
            seeds = hashlib.sha256(repr(self._key).encode()).digest()
            set_bit_generator(get_bit_generator())
            np.random.seed(int.from_bytes(seeds[:4]))  # a longer seed takes ten times as long
            random.seed(int.from_bytes(seeds[4:]))
