engine_version: '3'
request: {seed: 1, retrospective_years: 1, skill_years: 2}
figures:
  year: 2026.0
  female_exploitation: 0.1933333
  interval_level: 0.9
  mohns_rho: 0.02202724
  forecast (rows): 1.0
  forecast.year: 2027.0
  forecast.adult_females_millions: 123.9195
  forecast.low: 63.02889
  forecast.high: 243.635
  threshold_females_millions: 72.5
  status (rows): 3.0
  status.year: 2026.333
  status.adult_females_millions: 97.96937
  status.low: 69.67513
  status.high: 148.824
  status.probability_below_threshold: 0.07924756
  status.probability_above_target: 0.04411039
  estimates (rows): 37.0
  estimates.year: 2008.0
  estimates.adult_females_millions: 121.928
  estimates.low: 90.16667
  estimates.high: 165.0825
  estimates.probability_below_threshold: 0.1022086
  estimates.juveniles_millions: 568.153
  estimates.juveniles_low: 401.5085
  estimates.juveniles_high: 804.3385
  estimates.counted_females_millions: 125.5946
  estimates.counted_juveniles_millions: 233.5405
  estimates.female_exploitation: 0.299375
  parameters (rows): 6.0
  parameters.estimate of juvenile_catchability: 0.3625653
  parameters.low: 29.74943
  parameters.high: 39.65027
  parameters.estimate of median_juvenile_count_millions: 204.4939
  parameters.estimate of recruitment_log_sd: 0.2127807
  parameters.estimate of process_log_sd: 0.2785279
  parameters.estimate of adult_count_log_sd: 0.1917465
  parameters.estimate of juvenile_count_log_sd: 0.4604007
  residuals (rows): 73.0
  residuals.year: 2008.247
  residuals.counted_millions: 180.4247
  residuals.predicted_millions: 162.1279
  residuals.residual: 0.3600387
  residuals.standardized: 0.7538022
  retrospective (rows): 36.0
  retrospective.last_year: 2025.0
  retrospective.year: 2007.5
  retrospective.adult_females_millions: 123.0619
  retrospective.relative_difference: 0.003483227
  skill (rows): 2.0
  skill.year: 2025.5
  skill.adult_females_millions: 122.9291
  skill.low: 62.46444
  skill.high: 241.9227
  skill.counted_millions: 94.5
  skill.covered: 1.0
  skill.last_value_millions: 120.5
  skill.running_mean_millions: 127.1024
  skill_scores (rows): 3.0
  skill_scores.forecasts: 2.0
  skill_scores.log_rmse: 0.2949835
  skill_scores.log_bias: 0.2758468
  skill_scores.covered: 2.0
