# @package _global_
# Procedures for the mean on the M/M/1 queue
# cost: 30 s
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
procedure:
  replication_deletion: {runs: 5, n: 20000}
# Each fixed sample has 100,000 observations. Those with no warm-up step of their own run twice:
# after MSER-5, which costs coverage on skewed output, and after deleting 2,000.
sweep:
  procedure:
    naive: {warmup: [mser, 2000]}
    nbm: {warmup: [mser, 2000]}
    obm: {warmup: [mser, 2000]}
    area: {warmup: [mser, 2000]}
    cvm: {warmup: [mser, 2000]}
    overlapping_area: {warmup: [mser, 2000]}
    overlapping_cvm: {warmup: [mser, 2000]}
    area_nbm: {warmup: [mser, 2000]}
    spectral: {warmup: [mser, 2000]}
    heidelberger_welch: {warmup: [mser, 2000]}
    autoregressive: {warmup: [mser, 2000]}
    fishman_batches: {warmup: [mser, 2000]}
    replication_deletion: {warmup: [mser, 2000]}
