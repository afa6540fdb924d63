# What the figures in table1.csv were measured on. A cell is compared with a row only when its
# process, procedure settings, target, precision and confidence all match.
#
# The paper takes its Sequest rows from Alexopoulos et al. (2019) and its Sequem rows from
# Alexopoulos et al. (2017). Its "Avg. Bias" is the mean absolute error, and its sample sizes
# include the warm-up. Sequest's 0.007 at p = 0.5 is as printed, and is probably a misprint.
citation: Lolos et al. (2022), Table 1
reference: >-
  A. Lolos, J. H. Boone, C. Alexopoulos, D. Goldsman, K. D. Dingeç, A. C. Mokashi and J. R. Wilson.
  2022. A sequential method for estimating steady-state quantiles using standardized time series.
  Proceedings of the 2022 Winter Simulation Conference.
confidence: 0.95
process:
  _target_: processes.MM1
  arrival_rate: 0.9
  service_rate: 1.0
  initial_customers: 113
# Each with its default settings.
procedures:
  sqsts: {_target_: procedures.quantile.SQSTS}
  sequest: {_target_: procedures.quantile.Sequest}
  sequem: {_target_: procedures.quantile.Sequem}
