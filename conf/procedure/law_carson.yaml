# Law-Carson sequential batch means
law_carson:
  _target_: procedures.mean.LawCarson
  batches: 40
  tested_batches: 400
  first_batch_size: 2
  max_correlation: 0.4
