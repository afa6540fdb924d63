# @package _global_
# Procedures for the mean on the M/M/1 queue
# cost: 20 s
defaults:
  - override /process: mm1_heavy
  - override /procedure:
      - n_skart
      - naive
      - nbm
      - obm
      - area
      - cvm
      - overlapping_area
      - overlapping_cvm
      - area_nbm
      - spectral
      - heidelberger_welch
      - autoregressive
      - regenerative
      - regenerative_jackknife
      - fishman_batches
      - replication_deletion
      - skart
      - law_carson
      - fnb
      - sqrt_rule
      - lbatch
      - abatch
      - heidelberger_welch_sequential
      - asap3
      - spsts
      - nakayama

precision: 0.075
replications: 1000
# Each fixed sample has 100,000 observations. Those with no warm-up step of their own get MSER-5.
procedure:
  naive: {warmup: mser}
  nbm: {warmup: mser}
  obm: {warmup: mser}
  area: {warmup: mser}
  cvm: {warmup: mser}
  overlapping_area: {warmup: mser}
  overlapping_cvm: {warmup: mser}
  area_nbm: {warmup: mser}
  spectral: {warmup: mser}
  heidelberger_welch: {warmup: mser}
  autoregressive: {warmup: mser}
  fishman_batches: {warmup: mser}
  replication_deletion: {warmup: mser, runs: 5, n: 20000}
