engine_version: '2'
request: {seed: 1, steps: 12, draws: 10}
figures:
  interval_level: 0.9
  is_settled: 0.0
  price_first_year: 2009.0
  price_last_year: 2016.0
  parameters (rows): 38.0
  parameters.estimate of molt_speed: 1.05975
  parameters.low: 20.96238
  parameters.high: 26.31702
  parameters.prior_median: 24.31868
  parameters.chains_disagreement: 1.338099
  parameters.estimate of female_maturity_width_mm: 97.288
  parameters.estimate of large_male_wait: 1.96375
  parameters.estimate of male_weight_lb: 0.33564
  parameters.estimate of female_weight_lb: 0.29577
  parameters.estimate of juvenile_mortality: 0.70438
  parameters.estimate of female_mortality: 0.754585
  parameters.estimate of male_mortality: 1.0538
  parameters.estimate of juvenile_catchability: 0.33488
  parameters.estimate of female_catchability: 0.831755
  parameters.estimate of male_catchability: 0.38573
  parameters.estimate of maryland_share: 0.68262
  parameters.estimate of sanctuary_share: 0.431695
  parameters.estimate of migration_start_day: 284.78
  parameters.estimate of migration_days: 25.6625
  parameters.estimate of maryland_male_fishing: 1.3022
  parameters.estimate of maryland_female_fishing: 0.47909
  parameters.estimate of virginia_male_fishing: 1.63305
  parameters.estimate of virginia_female_fishing: 0.81115
  parameters.estimate of peeler_fishing: 0.012683
  parameters.estimate of migrating_catch_multiplier: 7.4467
  parameters.estimate of autumn_catch_multiplier: 0.77839
  parameters.estimate of juveniles_counted_millions: 263.96
  parameters.estimate of earlier_juveniles_counted_millions: 174.7
  parameters.estimate of juvenile_mortality_change: 1.38355
  parameters.estimate of earlier_male_effort: 0.81137
  parameters.estimate of earlier_maryland_female_effort: 2.03445
  parameters.estimate of earlier_virginia_female_effort: 1.9366
  parameters.estimate of dredge_fishing: 0.316165
  parameters.estimate of juvenile_count_log_sd: 0.377675
  parameters.estimate of male_count_log_sd: 0.27471
  parameters.estimate of adult_count_log_sd: 0.220425
  parameters.estimate of female_catch_log_sd: 0.043176
  parameters.estimate of catch_log_sd: 0.12179
  parameters.estimate of mortality_log_sd: 0.173315
  parameters.estimate of recruitment_log_sd: 0.20621
  parameters.estimate of recruitment_drift_log_sd: 0.13337
  parameters.estimate of effort_drift_log_sd: 0.145245
  fit (rows): 66.0
  fit.observed: 25.07757
  fit.fitted: 24.96753
  fit.low: 22.68486
  fit.high: 27.68643
  fit.month: 6.5
  history (rows): 185.0
  history.year: 2008.0
  history.observed: 126.3018
  history.estimate of juveniles_millions: 264.7062
  history.low: 96.0664
  history.high: 169.3045
  history.estimate of adult_males_millions: 68.41393
  history.estimate of adult_females_millions: 125.6149
  history.estimate of female_catch_millions: 113.5495
  history.forecast: 124.259
  history.forecast_low: 67.81791
  history.forecast_high: 236.9673
  history.estimate of catch_million_lb: 59.24981
  skill_scores (rows): 5.0
  skill_scores.first_year: 2006.0
  skill_scores.last_year: 2023.4
  skill_scores.forecasts: 18.4
  skill_scores.log_error: 0.3004858
  skill_scores.last_value_log_error: 0.3765618
  skill_scores.covered: 17.4
  months (rows): 24.0
  months.month: 6.5
  months.effort_share: 0.08333333
  months.catch_lb: 2248722.0
  months.dollars_per_lb: 1.1825
  draws (rows): 10.0
  draws.draw: 5.5
  draws.molt_speed: 1.068977
  draws.female_maturity_width_mm: 98.1541
  draws.large_male_wait: 2.07229
  draws.male_weight_lb: 0.327686
  draws.female_weight_lb: 0.293651
  draws.juvenile_mortality: 0.776827
  draws.female_mortality: 0.810307
  draws.male_mortality: 1.056885
  draws.juvenile_catchability: 0.369594
  draws.female_catchability: 0.89022
  draws.male_catchability: 0.399322
  draws.maryland_share: 0.691096
  draws.sanctuary_share: 0.407044
  draws.migration_start_day: 282.123
  draws.migration_days: 27.5426
  draws.maryland_male_fishing: 1.46952
  draws.maryland_female_fishing: 0.52666
  draws.virginia_male_fishing: 1.917259
  draws.virginia_female_fishing: 0.855663
  draws.peeler_fishing: 0.01204509
  draws.migrating_catch_multiplier: 9.56107
  draws.autumn_catch_multiplier: 0.837006
  draws.juveniles_counted_millions: 262.849
  draws.earlier_juveniles_counted_millions: 178.593
  draws.juvenile_mortality_change: 1.48025
  draws.earlier_male_effort: 0.790385
  draws.earlier_maryland_female_effort: 2.029755
  draws.earlier_virginia_female_effort: 1.9835
  draws.dredge_fishing: 0.319933
  draws.juvenile_count_log_sd: 0.392727
  draws.male_count_log_sd: 0.274391
  draws.adult_count_log_sd: 0.214389
  draws.female_catch_log_sd: 0.0479726
  draws.catch_log_sd: 0.1266669
  draws.mortality_log_sd: 0.167671
  draws.recruitment_log_sd: 0.198722
  draws.recruitment_drift_log_sd: 0.1403477
  draws.effort_drift_log_sd: 0.149398
