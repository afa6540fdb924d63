"""Test processes whose true answers are known. Selection problems are in `selection`."""

from processes.ar1 import AR1
from processes.arma import ARMA
from processes.artop import ARTOP
from processes.iid import IID, Bernoulli
from processes.interface import Process
from processes.mh21 import MH21
from processes.mm1 import MM1
from processes.mm1_horizon import MM1Horizon
from processes.mm1_lifo import MM1LIFO
from processes.multimodal import Multimodal
from processes.tandem import Tandem

__all__ = [
    "AR1",
    "ARMA",
    "ARTOP",
    "IID",
    "MH21",
    "MM1",
    "MM1LIFO",
    "Bernoulli",
    "MM1Horizon",
    "Multimodal",
    "Process",
    "Tandem",
]
