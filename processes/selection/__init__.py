"""Selection problems: sets of systems whose true means are known."""

from processes.selection.inventory import Inventory as Inventory
from processes.selection.normal import Monotone as Monotone
from processes.selection.normal import Slippage as Slippage
from processes.selection.steady_state import AR1Systems as AR1Systems
from processes.selection.steady_state import MM1Systems as MM1Systems
