engine_version: '1'
request: {seed: 1}
figures:
  interval_level: 0.95
  rows_used: 600.0
  rows_dropped: 0.0
  modes (rows): 8.0
  modes.mean_mm: 113.996
  modes.low: 111.8899
  modes.high: 116.1022
  modes.sd_mm: 8.783802
  modes.sd_low: 7.361052
  modes.sd_high: 10.48663
  modes.share: 0.5
  modes.share_low: 0.4204081
  modes.share_high: 0.5796299
  modes.crabs: 75.0
  modes.separate: 1.0
  modes.cohort: 1.5
  fits (rows): 4.0
  fits.crabs: 150.0
  fits.modes: 2.0
  fits.chi_squared: 15.57341
  fits.df: 17.0
  fits.p_value: 0.5629242
  growth_rates (rows): 4.0
  growth_rates.cohort: 1.5
  growth_rates.estimate of mm_per_day: 0.7576517
  growth_rates.low: 0.6209032
  growth_rates.high: 0.9143154
  growth_rates.estimate of percent_per_day: 0.7775747
  recruitment (rows): 4.0
  recruitment.cohort: 1.5
  histogram (rows): 224.0
  histogram.width_mm: 106.5
  histogram.crabs: 2.678571
  histogram.expected: 2.675735
