"""The settings that the queues share."""

from dataclasses import dataclass, field
from typing import ClassVar

from procedures.settings import POSITIVE, Whole, declare, require, setting
from processes.interface import OR_STATIONARY, CheckedProcess

INITIAL_CUSTOMERS = declare(
    Whole(0, 1_000_000) | OR_STATIONARY,
    "Customers present at time 0, whose own times are not output",
)


def require_stable(arrival_rate: float, service_rate: float, name: str = "service_rate") -> None:
    require(
        arrival_rate < service_rate,
        f"the queue is unstable and has no steady state: set arrival_rate "
        f"({arrival_rate:g}) below {name} ({service_rate:g})",
    )


@dataclass(frozen=True, kw_only=True)
class SingleServer(CheckedProcess):
    arrival_rate: float = setting(0.9, POSITIVE, "Rate of the Poisson arrivals")
    service_rate: float = setting(1.0, POSITIVE, "One over the mean service time")

    @property
    def _rho(self) -> float:
        return self.arrival_rate / self.service_rate


@dataclass(frozen=True, kw_only=True)
class StableQueue(SingleServer):
    # An output of 0 opens a busy period, and everyone who came earlier has been output by then.
    regeneration_state: ClassVar[float] = 0.0

    initial_customers: int | str = field(default=0, metadata=INITIAL_CUSTOMERS)

    def __post_init__(self) -> None:
        super().__post_init__()
        require_stable(self.arrival_rate, self.service_rate)
