"""The interface of a warm-up rule, and the simplest one: fixed deletion."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

from procedures.errors import InsufficientData, SettingError
from procedures.interface import Source
from procedures.settings import is_number, require, require_whole

DEFAULT_RUN_LENGTH = 100_000


def run_length(n: int | None, source: Source) -> int:
    """`n` if it is set, else all of a recording, else the default for a simulation."""
    length = getattr(source, "length", None) if n is None else n
    return DEFAULT_RUN_LENGTH if length is None else length


@dataclass(frozen=True)
class Truncation:
    """How many leading observations to delete. A bias test also says whether it rejected."""

    point: int
    rejected: bool | None = None
    warnings: tuple[str, ...] = ()

    @contextmanager
    def counted_in_shortfalls(self) -> Iterator[None]:
        """Make "needs so many observations" speak of the whole run, not of what is left."""
        try:
            yield
        except InsufficientData as short:
            raise InsufficientData(
                short.needed + self.point, short.available + self.point, short.reason
            ) from None


@dataclass(frozen=True, kw_only=True)
class WarmupRule(ABC):
    """Chooses a truncation point. `n` is the run length when the rule is studied by itself."""

    study: ClassVar[str] = "warmup"
    reconstructed: ClassVar[bool] = False

    n: int | None = None

    def __post_init__(self) -> None:
        if self.n is not None:
            require_whole(self, "n", 2)
        self.check_length(self.n)

    def check_length(self, n: int | None) -> None:  # noqa: B027
        """Raise SettingError if the rule cannot work on a run of length n (None: not known)."""

    def __call__(self, source: Source) -> Truncation:
        return self.truncate(source, run_length(self.n, source))

    @abstractmethod
    def truncate(self, source: Source, n: int) -> Truncation:
        """The truncation point, below n, for the first n observations."""


@dataclass(frozen=True, kw_only=True)
class FixedDeletion(WarmupRule):
    """Delete the first `count` observations, whatever they are."""

    count: int = 0

    def __post_init__(self) -> None:
        require_whole(self, "count", 0)
        super().__post_init__()

    def check_length(self, n: int | None) -> None:
        require(
            n is None or self.count < n,
            f"a warm-up of {self.count} leaves nothing of n={n}; raise n or delete less",
        )

    def truncate(self, source: Source, n: int) -> Truncation:
        if self.count and self.count >= n:
            raise InsufficientData(self.count + 1, n, "the warm-up alone takes them all")
        return Truncation(self.count)


def warmup_rule(setting: WarmupRule | int | str | None) -> WarmupRule:
    """The rule that a `warmup` setting stands for."""
    if isinstance(setting, WarmupRule):
        return setting
    if isinstance(setting, str):
        return _named_rule(setting)
    if setting is None or (is_number(setting) and setting >= 0 and setting == int(setting)):
        return FixedDeletion(count=setting or 0)
    raise SettingError(f"warmup must be a count, a rule's name or a rule, not {setting!r}")


@lru_cache
def _named_rule(name: str) -> WarmupRule:
    # Imported late: the bias tests use variance estimators, which take a warm-up rule.
    from procedures.warmup.names import RULES

    require(name in RULES, f"warmup must be a count or one of {', '.join(RULES)}, not {name!r}")
    return RULES[name]()
