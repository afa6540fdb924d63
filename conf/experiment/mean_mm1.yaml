# @package _global_
# Procedures for the mean on the M/M/1 queue
# cost: 1 min
defaults:
  - override /process: mm1_heavy
  - override /procedure:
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
      - n_skart
      - law_carson
      - fnb
      - sqrt_rule
      - lbatch
      - abatch
      - heidelberger_welch_sequential
      - asap3
      - skart
      - spsts
      - nakayama

precision: 0.075
replications: 1000
