# Quantile interval that assumes independence
order_statistic:
  _target_: procedures.quantile.OrderStatistic
  n: 1000000
  warmup: null
