engine_version: '1'
request: {seed: 1}
figures:
  interval_level: 0.95
  rows_used: 126.0
  rows_dropped: 0.0
  counts (rows): 7.0
  counts.females: 36.0
  counts.mean: 362417600.0
  counts.low: 272523200.0
  counts.high: 484705500.0
  counts.median: 281640400.0
  counts.sd: 252881900.0
  counts.minimum: 97900140.0
  counts.maximum: 1062588000.0
  tests (rows): 2.0
  tests.statistic: 1.676882
  tests.df: 3.0
  tests.residual_df: 122.0
  tests.p_value: 0.3058891
  river_comparisons (rows): 15.0
  river_comparisons.ratio: 1.052669
  river_comparisons.low: 0.6127488
  river_comparisons.high: 1.80843
  river_comparisons.t: 1.497947
  river_comparisons.p_value: 0.6065176
  coefficients (rows): 2.0
  coefficients.estimate: 176774800.0
  coefficients.low: 142680600.0
  coefficients.high: 239086000.0
  sperm_per_egg (rows): 4.0
  sperm_per_egg.sperm: 362417600.0
  sperm_per_egg.broods: 3.15219
  sperm_per_egg.eggs: 10402230.0
  sperm_per_egg.sperm_per_egg: 55.39966
  sperm_per_egg.low: 48.5885
  sperm_per_egg.high: 63.16562
  sperm_per_egg.minimum: 13.88012
  sperm_per_egg.maximum: 202.4885
  females (rows): 126.0
  females.row: 63.5
  females.sperm_count: 362417600.0
  females.sex_ratio: 1.868333
