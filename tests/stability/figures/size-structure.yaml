engine_version: '1'
request: {seed: 1, bin_width_mm: 5}
figures:
  interval_level: 0.95
  rows_used: 600.0
  rows_dropped: 0.0
  histogram (rows): 98.0
  histogram.width_mm: 108.8776
  histogram.crabs: 6.122449
  sex_ratios (rows): 6.0
  sex_ratios.females: 109.3333
  sex_ratios.males: 90.66667
  sex_ratios.female_share: 0.551058
  sex_ratios.low: 0.4820775
  sex_ratios.high: 0.6176611
  sex_ratios.chi_squared: 13.64581
  sex_ratios.p_value: 0.04438484
  sex_ratio_tests (rows): 2.0
  sex_ratio_tests.chi_squared: 35.7644
  sex_ratio_tests.df: 1.0
  sex_ratio_tests.p_value: 1.07187e-07
  comparison_tests (rows): 6.0
  comparison_tests.sum_of_squares: 85509.27
  comparison_tests.statistic: 12.07334
  comparison_tests.df: 1.0
  comparison_tests.p_value: 0.13961
  comparison_cells (rows): 8.0
  comparison_cells.crabs: 75.0
  comparison_cells.estimate: 107.5125
  comparison_cells.low: 102.2625
  comparison_cells.high: 111.6125
