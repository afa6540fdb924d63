"""Statistical methods for simulation output, and the interface they share.

The methods are in the subpackages `mean`, `quantile`, `variance`, `warmup` and `selection`.
"""

from procedures.errors import DegenerateData, InsufficientData, ProcedureError, SettingError
from procedures.interface import Exceedance, Interval, Mean, Quantile, Request, Source, trace
from procedures.sources import Recorded

__all__ = [
    "DegenerateData",
    "Exceedance",
    "InsufficientData",
    "Interval",
    "Mean",
    "ProcedureError",
    "Quantile",
    "Recorded",
    "Request",
    "SettingError",
    "Source",
    "trace",
]
