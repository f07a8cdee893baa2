engine_version: '2'
request: {seed: 1, retrospective_years: 1, skill_years: 2}
figures:
  year: 2026.0
  female_exploitation: 0.1966667
  interval_level: 0.9
  mohns_rho: 0.02317016
  forecast (rows): 1.0
  forecast.year: 2027.0
  forecast.adult_females_millions: 123.4073
  forecast.low: 62.67896
  forecast.high: 242.9741
  threshold_females_millions: 72.5
  status (rows): 3.0
  status.year: 2026.333
  status.adult_females_millions: 97.7597
  status.low: 69.52056
  status.high: 148.5681
  status.probability_below_threshold: 0.08060903
  status.probability_above_target: 0.04356247
  estimates (rows): 37.0
  estimates.year: 2008.0
  estimates.adult_females_millions: 121.9237
  estimates.low: 90.06385
  estimates.high: 165.2577
  estimates.probability_below_threshold: 0.1023595
  estimates.juveniles_millions: 568.3783
  estimates.juveniles_low: 401.5124
  estimates.juveniles_high: 804.9684
  estimates.counted_females_millions: 125.5946
  estimates.counted_juveniles_millions: 233.5405
  estimates.female_exploitation: 0.3019355
  parameters (rows): 6.0
  parameters.estimate of juvenile_catchability: 0.3624138
  parameters.low: 29.74979
  parameters.high: 39.65189
  parameters.estimate of median_juvenile_count_millions: 204.4982
  parameters.estimate of recruitment_log_sd: 0.212593
  parameters.estimate of process_log_sd: 0.2790939
  parameters.estimate of adult_count_log_sd: 0.1922933
  parameters.estimate of juvenile_count_log_sd: 0.460463
  residuals (rows): 73.0
  residuals.year: 2008.247
  residuals.counted_millions: 180.4247
  residuals.predicted_millions: 162.1928
  residuals.residual: 0.360407
  residuals.standardized: 0.7533538
  retrospective (rows): 36.0
  retrospective.last_year: 2025.0
  retrospective.year: 2007.5
  retrospective.adult_females_millions: 123.0584
  retrospective.relative_difference: 0.003420679
  skill (rows): 2.0
  skill.year: 2025.5
  skill.adult_females_millions: 124.5504
  skill.low: 63.22328
  skill.high: 245.3654
  skill.counted_millions: 94.5
  skill.covered: 1.0
  skill.last_value_millions: 120.5
  skill.running_mean_millions: 127.1024
  skill_scores (rows): 3.0
  skill_scores.forecasts: 2.0
  skill_scores.log_rmse: 0.2968494
  skill_scores.log_bias: 0.2800003
  skill_scores.covered: 2.0
