# @package _global_
# ArviZ's quantiles beside ours (peers extra)
# cost: 5 min
defaults:
  - override /process: [ar1, mm1_heavy, mm1_lifo]
  - override /procedure: [fquest, sectioning, peer_arviz_quantile]

targets: [0.5, 0.9, 0.99]
replications: 1000
procedure:
  fquest: {n: 100000}
  sectioning: {n: 100000}
# Those with no warm-up step of their own run twice: after MSER-5, which costs coverage on skewed
# output, and after deleting 2,000.
sweep:
  procedure:
    sectioning: {warmup: [mser, 2000]}
    peer_arviz_quantile: {warmup: [mser, 2000]}
