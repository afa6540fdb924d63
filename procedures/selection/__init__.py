"""Procedures that select the best of several systems."""

from procedures.selection.chick_inoue import ChickInoue
from procedures.selection.interface import Selection, SelectionRequest
from procedures.selection.kn import KN
from procedures.selection.ocba import OCBA
from procedures.selection.simulators import select_best
from procedures.selection.steady_state import KNPlus, KNPlusPlus, RinottPlus
from procedures.selection.subset import Subset
from procedures.selection.two_stage import NSGS, Rinott

__all__ = [
    "KN",
    "NSGS",
    "OCBA",
    "ChickInoue",
    "KNPlus",
    "KNPlusPlus",
    "Rinott",
    "RinottPlus",
    "Selection",
    "SelectionRequest",
    "Subset",
    "select_best",
]
