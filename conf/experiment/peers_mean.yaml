# @package _global_
# Other packages' means and ours (peers extra)
# cost: 1 min
defaults:
  - override /process: [ar1, mm1_heavy, mm1_lifo]
  - override /procedure:
      - n_skart
      - nbm
      - heidelberger_welch
      - spectral
      - peer_kim_n_skart
      - peer_kim_heidelberger_welch
      - peer_kim_mser
      - peer_arviz_mean
      - peer_arch_bartlett

replications: 1000
procedure:
  nbm: {warmup: mser}
  heidelberger_welch: {warmup: mser}
  spectral: {warmup: mser}
  # arch's default bandwidth is short for strongly correlated output, so its other rule runs too.
  peer_arch_andrews:
    _target_: procedures.FromFunction
    function: harness.peers.arch_bartlett
    n: 100000
    warmup: mser
    options: {bandwidth_method: andrews}
