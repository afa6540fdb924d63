"""Procedures that select the best of several systems."""

from procedures.selection.chick_inoue import ChickInoue as ChickInoue
from procedures.selection.interface import Selection as Selection
from procedures.selection.interface import SelectionRequest as SelectionRequest
from procedures.selection.kn import KN as KN
from procedures.selection.ocba import OCBA as OCBA
from procedures.selection.simulators import select_best as select_best
from procedures.selection.steady_state import KNPlus as KNPlus
from procedures.selection.steady_state import KNPlusPlus as KNPlusPlus
from procedures.selection.steady_state import RinottPlus as RinottPlus
from procedures.selection.subset import Subset as Subset
from procedures.selection.two_stage import NSGS as NSGS
from procedures.selection.two_stage import Rinott as Rinott
