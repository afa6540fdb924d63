"""Confidence intervals for a steady-state quantile."""

from procedures.numerics.hypothesis_tests import shapiro_wilk_p_value, von_neumann_p_value
from procedures.numerics.intervals import t_interval
from procedures.numerics.order_statistics import batch_quantiles
from procedures.numerics.quantile_areas import combined_standard_error, signed_areas
from procedures.quantile.batched import (
    CombinedQuantile,
    QuantileVarianceEstimator,
    Sectioning,
    STSQuantile,
)
from procedures.quantile.batched_run import BatchedRun
from procedures.quantile.chen_kelton import ChenKelton
from procedures.quantile.cornish_fisher import CornishFisher
from procedures.quantile.firquest import FIRQuest
from procedures.quantile.fquest import FQuest
from procedures.quantile.heidelberger_lewis import HeidelbergerLewis
from procedures.quantile.order_statistic import OrderStatistic
from procedures.quantile.overlapping import OBQ
from procedures.quantile.raatikainen import Raatikainen
from procedures.quantile.replications import ReplicationQuantile
from procedures.quantile.seila import Seila
from procedures.quantile.sequem import Sequem
from procedures.quantile.sequest import Sequest
from procedures.quantile.sqsts import SQSTS

__all__ = [
    "OBQ",
    "SQSTS",
    "BatchedRun",
    "ChenKelton",
    "CombinedQuantile",
    "CornishFisher",
    "FIRQuest",
    "FQuest",
    "HeidelbergerLewis",
    "OrderStatistic",
    "QuantileVarianceEstimator",
    "Raatikainen",
    "ReplicationQuantile",
    "STSQuantile",
    "Sectioning",
    "Seila",
    "Sequem",
    "Sequest",
    "batch_quantiles",
    "combined_standard_error",
    "shapiro_wilk_p_value",
    "signed_areas",
    "t_interval",
    "von_neumann_p_value",
]
