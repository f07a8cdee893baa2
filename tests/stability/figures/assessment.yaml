engine_version: '1'
request: {seed: 1, retrospective_years: 1, skill_years: 2}
figures:
  year: 2020.0
  female_exploitation: 0.2033333
  interval_level: 0.9
  mohns_rho: 0.01006473
  forecast (rows): 1.0
  forecast.year: 2021.0
  forecast.adult_females_millions: 138.2371
  forecast.low: 68.08247
  forecast.high: 280.6815
  threshold_females_millions: 72.5
  status (rows): 3.0
  status.year: 2020.333
  status.adult_females_millions: 142.0792
  status.low: 106.1257
  status.high: 206.4654
  status.probability_below_threshold: 0.02233332
  status.probability_above_target: 0.08797022
  estimates (rows): 31.0
  estimates.year: 2005.0
  estimates.adult_females_millions: 122.1803
  estimates.low: 88.47356
  estimates.high: 168.993
  estimates.probability_below_threshold: 0.1178654
  estimates.juveniles_millions: 585.6564
  estimates.juveniles_low: 415.9334
  estimates.juveniles_high: 824.9335
  estimates.counted_females_millions: 126.371
  estimates.counted_juveniles_millions: 253.6452
  estimates.female_exploitation: 0.3056667
  parameters (rows): 6.0
  parameters.estimate of juvenile_catchability: 0.3872866
  parameters.low: 32.61086
  parameters.high: 43.93646
  parameters.estimate of median_juvenile_count_millions: 225.5103
  parameters.estimate of recruitment_log_sd: 0.198991
  parameters.estimate of process_log_sd: 0.2991338
  parameters.estimate of adult_count_log_sd: 0.2048187
  parameters.estimate of juvenile_count_log_sd: 0.4361483
  residuals (rows): 61.0
  residuals.year: 2005.246
  residuals.counted_millions: 191.2049
  residuals.predicted_millions: 172.8003
  residuals.residual: 0.3617806
  residuals.standardized: 0.7609454
  retrospective (rows): 30.0
  retrospective.last_year: 2019.0
  retrospective.year: 2004.5
  retrospective.adult_females_millions: 121.5572
  retrospective.relative_difference: 0.001504521
  skill (rows): 2.0
  skill.year: 2019.5
  skill.adult_females_millions: 147.6237
  skill.low: 71.60796
  skill.high: 304.3359
  skill.counted_millions: 166.0
  skill.covered: 1.0
  skill.last_value_millions: 169.0
  skill.running_mean_millions: 124.7606
  skill_scores (rows): 3.0
  skill_scores.forecasts: 2.0
  skill_scores.log_rmse: 0.2970107
  skill_scores.log_bias: 0.135826
  skill_scores.covered: 2.0
