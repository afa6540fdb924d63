"""Selection problems: sets of systems whose true means are known."""

from processes.selection.inventory import Inventory
from processes.selection.normal import Monotone, Slippage

__all__ = ["Inventory", "Monotone", "Slippage"]
