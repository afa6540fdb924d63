"""Selection problems: sets of systems whose true means are known."""

from processes.selection.inventory import Inventory
from processes.selection.normal import Monotone, Slippage
from processes.selection.steady_state import AR1Systems, MM1Systems

__all__ = ["AR1Systems", "Inventory", "MM1Systems", "Monotone", "Slippage"]
