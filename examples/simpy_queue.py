"""A SimPy model that runs until its mean wait and the 0.9-quantile are both known to within 5%.

Run it with `python examples/simpy_queue.py`, after `pip install simpy`.
"""

from collections.abc import Generator, Iterator

import numpy as np
import simpy

import harness


def waits(arrival_rate: float = 0.5, service_rate: float = 1.0, seed: int = 1) -> Iterator[float]:
    """Each customer's wait for one clerk. The run advances only when another wait is asked for."""
    rng = np.random.default_rng(seed)
    env = simpy.Environment()
    clerk = simpy.Resource(env, capacity=1)
    recorded: list[float] = []

    def customer() -> Generator[simpy.Event, None, None]:
        arrived = env.now
        with clerk.request() as turn:
            yield turn
            recorded.append(env.now - arrived)
            yield env.timeout(rng.exponential(1 / service_rate))

    def arrivals() -> Generator[simpy.Event, None, None]:
        while True:
            yield env.timeout(rng.exponential(1 / arrival_rate))
            env.process(customer())

    env.process(arrivals())
    while True:
        env.step()
        yield from recorded
        recorded.clear()


if __name__ == "__main__":
    print(harness.estimate(waits(), target=["mean", 0.9], precision=0.05))
