"""Test processes whose true answers are known. Selection problems are in `selection`."""

import procedures.kernel_cache  # noqa: F401  (before any kernel is defined)
from processes.ar1 import AR1 as AR1
from processes.arma import ARMA as ARMA
from processes.artop import ARTOP as ARTOP
from processes.central_server import CentralServer as CentralServer
from processes.drifting import LevelShift as LevelShift
from processes.drifting import RandomWalk as RandomWalk
from processes.drifting import SlowStart as SlowStart
from processes.drifting import Trend as Trend
from processes.iid import IID as IID
from processes.iid import Bernoulli as Bernoulli
from processes.interface import Process as Process
from processes.long_memory import LongMemory as LongMemory
from processes.markov_chain import MarkovChain as MarkovChain
from processes.mh21 import MH21 as MH21
from processes.mm1 import MM1 as MM1
from processes.mm1 import Overloaded as Overloaded
from processes.mm1_count import MM1Count as MM1Count
from processes.mm1_horizon import MM1Horizon as MM1Horizon
from processes.mm1_lifo import MM1LIFO as MM1LIFO
from processes.multimodal import Multimodal as Multimodal
from processes.tandem import Tandem as Tandem
from processes.time_scales import TimeScales as TimeScales
from processes.two_scale import TwoScale as TwoScale
from processes.two_state import TwoState as TwoState
