engine_version: '1'
request: {seed: 1}
figures:
  interval_level: 0.95
  rows_used: 170.0
  rows_dropped: 0.0
  parameters (rows): 10.0
  parameters.estimate of asymptote_mm: 191.2365
  parameters.low: 35.73775
  parameters.high: 42.07817
  parameters.estimate of k: 1.411419
  parameters.estimate of t0: 0.207302
  parameters.estimate of c: 0.3237056
  parameters.estimate of ts: 0.1176434
  tests (rows): 4.0
  tests.statistic: 8.178541
  tests.df: 2.0
  tests.p_value: 0.2028461
  curve (rows): 202.0
  curve.age_years: 1.0
  curve.estimate of width_mm: 117.3842
  curve.low: 113.3725
  curve.high: 121.396
  growth_rates (rows): 404.0
  growth_rates.age_years: 1.0
  growth_rates.estimate of mm_per_day: 0.28965
  growth_rates.low: 0.3032201
  growth_rates.high: 0.3811517
  growth_rates.estimate of percent_per_day: 0.3906503
  legal_ages (rows): 8.0
  legal_ages.width_mm: 107.925
  legal_ages.estimate: 0.8576578
  legal_ages.low: 0.6873186
  legal_ages.high: 1.030637
  ages_at_width (rows): 54.0
  ages_at_width.width_mm: 95.0
  ages_at_width.youngest_years: 0.7129287
  ages_at_width.oldest_years: 0.7551289
  ages_at_width.low: 0.6845712
  ages_at_width.high: 0.7706314
  points (rows): 170.0
  points.age_years: 1.0
  points.width_mm: 116.0059
