"""Test processes whose true answers are known."""

from processes.ar1 import AR1
from processes.iid import IID, Bernoulli
from processes.interface import Process

__all__ = ["AR1", "IID", "Bernoulli", "Process"]
