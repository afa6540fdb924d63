"""Estimators of the variance parameter. Each is also a fixed-sample interval for the mean."""

from procedures.numerics.variance_estimate import VarianceEstimate as VarianceEstimate
from procedures.variance.area import Area as Area
from procedures.variance.area import AreaNBM as AreaNBM
from procedures.variance.area import OverlappingArea as OverlappingArea
from procedures.variance.autoregressive import Autoregressive as Autoregressive
from procedures.variance.batch_means import NBM as NBM
from procedures.variance.batch_means import OBM as OBM
from procedures.variance.batch_means import Naive as Naive
from procedures.variance.cramer_von_mises import CvM as CvM
from procedures.variance.cramer_von_mises import OverlappingCvM as OverlappingCvM
from procedures.variance.estimator import VarianceEstimator as VarianceEstimator
from procedures.variance.heidelberger_welch import HeidelbergerWelch as HeidelbergerWelch
from procedures.variance.lugsail import Lugsail as Lugsail
from procedures.variance.periodogram import Periodogram as Periodogram
from procedures.variance.reused_areas import CombinedOverlapping as CombinedOverlapping
from procedures.variance.reused_areas import FoldedArea as FoldedArea
from procedures.variance.reused_areas import JackknifedArea as JackknifedArea
from procedures.variance.reused_areas import OrthonormalArea as OrthonormalArea
from procedures.variance.spectral import Spectral as Spectral
