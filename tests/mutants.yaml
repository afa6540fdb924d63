# Each bug has its file, the text to replace, the new text, and the baseline to try first.

# Procedures for a quantile
SQSTS uses its central first batch size for p > 0.95:
  - procedures/quantile/sqsts.py
  - "self.tail_probability <= p <= 1 - self.tail_probability"
  - "self.tail_probability <= p"
  - sqsts_mm1
SQSTS's test of randomness always passes:
  - procedures/quantile/sqsts.py
  - "von_neumann_p_value, self.randomness_level)"
  - "von_neumann_p_value, 0.0)"
  - sqsts_mm1
SQSTS stops at twice the half-length that was asked for:
  - procedures/quantile/sqsts.py
  - "interval.half_length <= goal:"
  - "interval.half_length <= 2 * goal:"
  - sqsts
FQUEST drops its warnings:
  - procedures/quantile/fquest.py
  - "warnings=(*warmup_warnings, *failures)"
  - "warnings=()"
  - fquest
FQUEST gives its plain interval after a failed test:
  - procedures/quantile/fquest.py
  - "batching.cautious_interval if failures else batching.combined_interval"
  - "batching.combined_interval"
  - fquest
The order-statistic interval puts all of alpha in each tail:
  - procedures/quantile/order_statistic.py
  - "(1 - request.confidence) / 2"
  - "1 - request.confidence"
  - order_statistic

# Procedures for a mean
n_steady's settled check is off:
  - procedures/steady/examination.py
  - "checks.not_settled(self._runs) if self._settling.moves else None"
  - "None"
  - n_steady
n_steady deletes no warm-up from several runs:
  - procedures/steady/examination.py
  - "self._settling.blocks * average.size if average else 0"
  - "0"
  - n_steady
n_steady never finds heavy tails:
  - procedures/steady/checks.py
  - "fit.largest_share < _DOMINANT_SHARE"
  - "fit.largest_share < 2"
  - n_steady
Skart keeps its warm-up:
  - procedures/mean/skart.py
  - "run.means(count, size, warmup)"
  - "run.means(count, size, 0)"
  - skart
Law-Carson accepts any correlation:
  - procedures/mean/law_carson.py
  - "fine <= 0 or coarse < fine < self.max_correlation"
  - "fine <= 1"
  - law_carson
Law-Kelton forgets the sign of the mean:
  - procedures/mean/sequential_replications.py
  - "* abs(mean)"
  - "* mean"
  - law_kelton
Replication/deletion deletes nothing:
  - procedures/mean/replications.py
  - "run.first(end)[truncation.point :]"
  - "run.first(end)"
  - replication_deletion
The bootstrap-t interval is reflected:
  - procedures/mean/regenerative.py
  - "pivots[rank - 1], pivots[-rank]"
  - "-pivots[-rank], -pivots[rank - 1]"
  - regenerative_bootstrap
The proportion's bound is one-sided:
  - procedures/mean/proportion.py
  - "math.log(2 / (1 - request.confidence))"
  - "math.log(1 / (1 - request.confidence))"
  - fishman_proportion
Batch means has the observations' degrees of freedom:
  - procedures/variance/batch_means.py
  - "VarianceEstimate(sigma, b - 1, m, b,"
  - "VarianceEstimate(sigma, b * m - 1, m, b,"
  - nbm
A lag window counts the variance twice and the covariances once:
  - procedures/variance/spectral.py
  - "2 * sum_of_products(weights, covariances) - covariances[0]"
  - "sum_of_products(weights, covariances) + covariances[0]"
  - spectral
A default of 20 batches becomes 2:
  - conf/procedure/obm.yaml
  - "batches: 20"
  - "batches: 2"
  - obm

# Warm-up rules
MSER returns batches for observations:
  - procedures/warmup/mser.py
  - "Truncation(best * self.batch_size,"
  - "Truncation(best,"
  - mser
MSER does not warn of a late minimum:
  - procedures/warmup/mser.py
  - "if overall >= limit:"
  - "if best > limit:"
  - all_warmup_rules
The bias tests see only a low start:
  - procedures/warmup/bias_tests.py
  - "min(1.0, 2 * min(low, high))"
  - "low"
  - schruben
A fixed-sample procedure loses its warm-up rule's warnings:
  - procedures/warmup/rule.py
  - "(*self.warnings, *interval.warnings)"
  - "interval.warnings"
  - all_warmup_rules

# Selection
KN has no Bonferroni split:
  - procedures/selection/kn.py
  - "(1 - request.confidence) / (len(systems) - 1)"
  - "1 - request.confidence"
  - kn
Rinott's constant is for two systems:
  - procedures/selection/two_stage.py
  - "rinott_constant(len(systems), request.confidence,"
  - "rinott_constant(2, request.confidence,"
  - rinott
Screening ignores whether larger is better:
  - procedures/selection/subset.py
  - "request.sign * first.mean(axis=1)"
  - "first.mean(axis=1)"
  - subset
Screening takes off delta twice:
  - procedures/selection/subset.py
  - "margins) - delta, 0)"
  - "margins) - 2 * delta, 0)"
  - subset
OCBA starves the best system:
  - procedures/selection/ocba.py
  - "shares[best] = np.sqrt(variances[best] * (shares * inverse_squares).sum())"
  - "shares[best] = 0"
  - ocba

# Shared numerics
t_critical ignores the confidence:
  - procedures/numerics/intervals.py
  - "level = (1 + confidence) / 2"
  - "level = 0.975"
  - nbm
The adjustment for skewness lengthens the wrong arm:
  - procedures/numerics/intervals.py
  - "g = skewness / (6"
  - "g = -skewness / (6"
  - skart
Von Neumann's one-sided test looks at the wrong tail:
  - procedures/numerics/hypothesis_tests.py
  - "else scipy.special.ndtr(-z)"
  - "else scipy.special.ndtr(z)"
  - fishman_batches
The quadratic weight has 640 for 840:
  - procedures/numerics/weights.py
  - "math.sqrt(840)"
  - "math.sqrt(640)"
  - area
The combined variance leaves out the batch quantiles' share:
  - procedures/numerics/quantile_areas.py
  - "math.sqrt((b - 1) / (2 * b - 1))"
  - "math.sqrt(1 / (2 * b - 1))"
  - combined_quantile
A relative precision forgets the sign of the estimate:
  - procedures/interface.py
  - "self.precision * abs(estimate)"
  - "self.precision * estimate"
  - law_carson
An exceedance counts the values below the threshold:
  - procedures/sources.py
  - "fresh > self._threshold"
  - "fresh < self._threshold"
  - nbm

# Processes
M/M/1 states the quantile of the time in system:
  - processes/mm1.py
  - "math.log(self._rho / (1 - p))"
  - "math.log(1 / (1 - p))"
  - sectioning
M/M/1's variance parameter has a wrong sign:
  - processes/mm1.py
  - "2 + 5 * rho - 4 * rho**2"
  - "2 + 5 * rho + 4 * rho**2"
  - all_variance_parameters
AR(1) forgets its state between blocks:
  - processes/ar1.py
  - "last = ar1_in_place(block, *settings, last)"
  - "ar1_in_place(block, *settings, last)"
  - all_processes
A normal marginal takes the variance for the standard deviation:
  - processes/laws.py
  - "(x - self.mean) / math.sqrt(self.autocovariance(0))"
  - "(x - self.mean) / self.autocovariance(0)"
  - all_processes
The two-state chain switches when it should stay:
  - processes/two_state.py
  - "rng.random(size) >= self.stay_probability"
  - "rng.random(size) < self.stay_probability"
  - all_variance_parameters
