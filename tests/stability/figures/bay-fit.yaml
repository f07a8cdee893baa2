engine_version: '2'
request: {seed: 1, draws: 10}
figures:
  interval_level: 0.9
  is_settled: 0.0
  price_first_year: 2009.0
  price_last_year: 2016.0
  parameters (rows): 38.0
  parameters.estimate of molt_speed: 1.0725
  parameters.low: 21.56451
  parameters.high: 25.68103
  parameters.prior_median: 24.31868
  parameters.chains_disagreement: 1.577307
  parameters.estimate of female_maturity_width_mm: 97.658
  parameters.estimate of large_male_wait: 2.2657
  parameters.estimate of male_weight_lb: 0.332295
  parameters.estimate of female_weight_lb: 0.29421
  parameters.estimate of juvenile_mortality: 0.66102
  parameters.estimate of female_mortality: 0.788835
  parameters.estimate of male_mortality: 0.903945
  parameters.estimate of juvenile_catchability: 0.422755
  parameters.estimate of female_catchability: 1.00604
  parameters.estimate of male_catchability: 0.4016
  parameters.estimate of maryland_share: 0.672865
  parameters.estimate of sanctuary_share: 0.42702
  parameters.estimate of migration_start_day: 284.655
  parameters.estimate of migration_days: 25.601
  parameters.estimate of maryland_male_fishing: 0.95797
  parameters.estimate of maryland_female_fishing: 0.61936
  parameters.estimate of virginia_male_fishing: 1.74985
  parameters.estimate of virginia_female_fishing: 0.763125
  parameters.estimate of peeler_fishing: 0.0141795
  parameters.estimate of migrating_catch_multiplier: 9.1839
  parameters.estimate of autumn_catch_multiplier: 0.794375
  parameters.estimate of juveniles_counted_millions: 253.005
  parameters.estimate of earlier_juveniles_counted_millions: 191.94
  parameters.estimate of juvenile_mortality_change: 1.1913
  parameters.estimate of earlier_male_effort: 1.04515
  parameters.estimate of earlier_maryland_female_effort: 1.5112
  parameters.estimate of earlier_virginia_female_effort: 1.9554
  parameters.estimate of dredge_fishing: 0.37261
  parameters.estimate of juvenile_count_log_sd: 0.40292
  parameters.estimate of male_count_log_sd: 0.28524
  parameters.estimate of adult_count_log_sd: 0.20342
  parameters.estimate of female_catch_log_sd: 0.0457355
  parameters.estimate of catch_log_sd: 0.124325
  parameters.estimate of mortality_log_sd: 0.171965
  parameters.estimate of recruitment_log_sd: 0.18699
  parameters.estimate of recruitment_drift_log_sd: 0.137455
  parameters.estimate of effort_drift_log_sd: 0.171015
  fit (rows): 66.0
  fit.observed: 25.07757
  fit.fitted: 25.02659
  fit.low: 22.97006
  fit.high: 27.16267
  fit.month: 6.5
  history (rows): 185.0
  history.year: 2008.0
  history.observed: 126.3018
  history.estimate of juveniles_millions: 269.424
  history.low: 97.06867
  history.high: 171.1297
  history.estimate of adult_males_millions: 72.1793
  history.estimate of adult_females_millions: 123.9721
  history.estimate of female_catch_millions: 113.5836
  history.forecast: 125.7829
  history.forecast_low: 68.40078
  history.forecast_high: 241.7704
  history.estimate of catch_million_lb: 60.14481
  skill_scores (rows): 5.0
  skill_scores.first_year: 2006.0
  skill_scores.last_year: 2023.4
  skill_scores.forecasts: 18.4
  skill_scores.log_error: 0.3013399
  skill_scores.last_value_log_error: 0.3765618
  skill_scores.covered: 17.4
  months (rows): 24.0
  months.month: 6.5
  months.effort_share: 0.08333333
  months.catch_lb: 2290484.0
  months.dollars_per_lb: 1.1825
  draws (rows): 10.0
  draws.draw: 5.5
  draws.molt_speed: 1.069537
  draws.female_maturity_width_mm: 98.1103
  draws.large_male_wait: 2.31349
  draws.male_weight_lb: 0.330579
  draws.female_weight_lb: 0.29736
  draws.juvenile_mortality: 0.703938
  draws.female_mortality: 0.775562
  draws.male_mortality: 0.907757
  draws.juvenile_catchability: 0.416754
  draws.female_catchability: 0.96957
  draws.male_catchability: 0.407429
  draws.maryland_share: 0.677588
  draws.sanctuary_share: 0.432449
  draws.migration_start_day: 283.366
  draws.migration_days: 27.675
  draws.maryland_male_fishing: 1.046194
  draws.maryland_female_fishing: 0.75113
  draws.virginia_male_fishing: 2.84776
  draws.virginia_female_fishing: 0.900442
  draws.peeler_fishing: 0.0144496
  draws.migrating_catch_multiplier: 8.54907
  draws.autumn_catch_multiplier: 0.80927
  draws.juveniles_counted_millions: 258.406
  draws.earlier_juveniles_counted_millions: 189.496
  draws.juvenile_mortality_change: 1.301862
  draws.earlier_male_effort: 1.102948
  draws.earlier_maryland_female_effort: 1.561834
  draws.earlier_virginia_female_effort: 1.98635
  draws.dredge_fishing: 0.399102
  draws.juvenile_count_log_sd: 0.411325
  draws.male_count_log_sd: 0.280501
  draws.adult_count_log_sd: 0.1941
  draws.female_catch_log_sd: 0.0498308
  draws.catch_log_sd: 0.1284034
  draws.mortality_log_sd: 0.169443
  draws.recruitment_log_sd: 0.186559
  draws.recruitment_drift_log_sd: 0.1432086
  draws.effort_drift_log_sd: 0.175705
