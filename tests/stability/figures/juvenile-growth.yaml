engine_version: '1'
request: {seed: 1}
figures:
  interval_level: 0.95
  rows_used: 300.0
  rows_dropped: 0.0
  instars (rows): 18.0
  instars.instar: 9.5
  instars.width_mm: 52.98036
  instars.degree_days: 1057.975
  settlement (rows): 300.0
  settlement.row: 150.5
  settlement.width_mm: 22.83
  settlement.count: 1.0
  settlement.instar: 6.803333
  recruitment (rows): 1396.0
  recruitment.with_mortality: 0.5
  recruitment.share: 0.326895
  recruitment.low: 0.3117768
  recruitment.high: 0.3463749
  sizes (rows): 94.0
  sizes.width_mm: 85.0
  sizes.crabs: 41.48936
  sizes.survivors: 26.80757
