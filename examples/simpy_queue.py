"""A SimPy model that runs until SQSTS has the 0.9-quantile of the wait to within 5%.

Run it with `python examples/simpy_queue.py`, after `pip install simpy`.
"""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, field

import numpy as np
import simpy

import harness
from procedures import Interval
from procedures.quantile import SQSTS


@dataclass
class Counter:
    """Customers queue for one clerk. The output is each customer's wait before service."""

    arrival_rate: float = 0.5
    service_rate: float = 1.0
    block_size: int = 1000
    customers_simulated: int = field(default=0, init=False, repr=False, compare=False)

    def blocks(self, rng: np.random.Generator) -> Iterator[np.ndarray]:
        """One endless run. It advances only while the procedure asks for another block."""
        env = simpy.Environment()
        clerk = simpy.Resource(env, capacity=1)
        waits: list[float] = []

        def customer() -> Generator[simpy.Event, None, None]:
            arrived = env.now
            with clerk.request() as turn:
                yield turn
                waits.append(env.now - arrived)
                yield env.timeout(rng.exponential(1 / self.service_rate))

        def arrivals() -> Generator[simpy.Event, None, None]:
            while True:
                yield env.timeout(rng.exponential(1 / self.arrival_rate))
                env.process(customer())

        env.process(arrivals())
        while True:
            while len(waits) < self.block_size:
                env.step()
            self.customers_simulated += len(waits)
            yield np.array(waits)
            waits.clear()


def wait_quantile(model: Counter, precision: float = 0.05) -> Interval:
    return harness.estimate(model, quantile=0.9, procedure=SQSTS(), precision=precision, seed=1)


if __name__ == "__main__":
    counter = Counter()
    wait = wait_quantile(counter)
    print(f"90% of customers wait under {wait.estimate:.2f} ({wait.low:.2f} to {wait.high:.2f}).")
    print(f"The simulation stopped after {counter.customers_simulated:,} customers.")
