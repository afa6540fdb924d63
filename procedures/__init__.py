"""Statistical methods for simulation output, and the interface they share.

The methods are in the subpackages `mean`, `quantile`, `variance`, `warmup` and `selection`.
"""

from typing import TYPE_CHECKING

from procedures import kernel_cache  # noqa: F401  (before any kernel is defined)
from procedures.errors import DegenerateData as DegenerateData
from procedures.errors import InsufficientData as InsufficientData
from procedures.errors import ProcedureError as ProcedureError
from procedures.errors import SettingError as SettingError
from procedures.interface import Exceedance as Exceedance
from procedures.interface import Interval as Interval
from procedures.interface import Mean as Mean
from procedures.interface import Procedure as Procedure
from procedures.interface import Quantile as Quantile
from procedures.interface import Request as Request
from procedures.interface import Source as Source
from procedures.interface import trace as trace
from procedures.sources import Recorded as Recorded

if TYPE_CHECKING:
    from procedures.function import FromFunction as FromFunction
else:  # a type checker would take any name for one that this function finds

    def __getattr__(name: str) -> object:
        # The adapter brings in the warm-up rules and numba, which the other names do without.
        if name == "FromFunction":
            from procedures.function import FromFunction

            return FromFunction
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
