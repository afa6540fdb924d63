"""Test processes whose true answers are known."""

from processes.ar1 import AR1
from processes.iid import IID, Bernoulli
from processes.interface import Process
from processes.mm1 import MM1

__all__ = ["AR1", "IID", "MM1", "Bernoulli", "Process"]
