"""A user's process and procedures. Tests copy this file into their working directory.

Misbehaviour is switched on by files there, so that settings and code stay the same.
"""

import os
import signal
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from procedures import Interval, trace

Z_95 = 1.959963984540054
KILL = getattr(signal, "SIGKILL", signal.SIGTERM)  # on Windows, SIGTERM cannot be caught


@dataclass(frozen=True)
class Normal:
    mean: float = 0.0

    def blocks(self, rng):
        while True:
            yield self.mean + rng.standard_normal(64)


class Unknown:
    def blocks(self, rng):
        while True:
            yield rng.exponential(size=50)


@dataclass(frozen=True)
class ZInterval:
    """Exact for unit normals."""

    n: int = 25
    width: float = 1.0

    def __call__(self, source, request):
        values = source.first(self.n)
        trace("took %d values", self.n)
        half_length = self.width * Z_95 / np.sqrt(self.n)
        return Interval(values.mean(), values.mean() - half_length, values.mean() + half_length)


@dataclass(frozen=True)
class Watched(ZInterval):
    """Logs each call, dawdles while `slow` exists, and dies once for each `die` file."""

    def __call__(self, source, request):
        with Path("calls").open("a") as log:
            log.write(f"{os.getpid()}\n")
        if Path("slow").exists():
            time.sleep(0.05)
        if Path("die").exists() and source.first(1)[0] > 1:
            Path("die").unlink(missing_ok=True)
            os.kill(os.getpid(), KILL)
        return super().__call__(source, request)


@dataclass(frozen=True)
class Fragile(ZInterval):
    """Raises, or kills its process, when the first value is above `limit`."""

    limit: float = 1.0
    fatal: bool = False

    def __call__(self, source, request):
        if source.first(1)[0] > self.limit:
            if self.fatal:
                os.kill(os.getpid(), KILL)
            raise ZeroDivisionError("too large a start")
        return super().__call__(source, request)


@dataclass(frozen=True)
class FromFile:
    path: str

    def blocks(self, rng):
        return Normal(float(Path(self.path).read_text())).blocks(rng)


class Drifting:
    def __init__(self):
        self.level = 0

    def blocks(self, rng):
        self.level += 1
        return Normal(self.level).blocks(rng)


class Counting:
    def __init__(self):
        self.n = 24

    def __call__(self, source, request):
        self.n += 1
        return ZInterval(self.n)(source, request)


class Holding:
    def __init__(self, centre):
        self.centre = centre

    def __call__(self, source, request):
        centre = self.centre(source.first(25))
        return Interval(centre, centre - 1, centre + 1)


def average(values):
    return values.mean()


@dataclass(frozen=True)
class Wrapping:
    inner: ZInterval

    def __call__(self, source, request):
        return self.inner(source, request)


class Deriving:
    def __init__(self, width=None):
        self.width = width or 1.0

    def __call__(self, source, request):
        return ZInterval(width=self.width)(source, request)


class Unseeded:
    def __call__(self, source, request):
        return ZInterval(width=1 + np.random.default_rng().random())(source, request)


@dataclass(frozen=True)
class First:
    members: tuple

    def __call__(self, source, request):
        return self.members[0](source, request)


class Scaled(ZInterval):
    def __init__(self, scale: float = 1.0):
        super().__init__()
        self.scale = scale

    def __call__(self, source, request):
        return ZInterval(width=self.scale)(source, request)


class Batched:
    """Each of `batches` and `size` follows from the other."""

    def __init__(self, n=100, batches=None, size=None):
        self.n = n
        self.batches = batches or (n // size if size else 20)
        self.size = size or n // self.batches

    def __call__(self, source, request):
        return ZInterval(n=self.size)(source, request)


@dataclass(frozen=True)
class FromFiles:
    paths: tuple

    def blocks(self, rng):
        return FromFile(self.paths[0]).blocks(rng)
