engine_version: '2'
request: {seed: 1, steps: 12, draws: 10}
figures:
  interval_level: 0.9
  is_settled: 0.0
  price_first_year: 2009.0
  price_last_year: 2016.0
  parameters (rows): 38.0
  parameters.estimate of molt_speed: 1.05355
  parameters.low: 21.70595
  parameters.high: 25.32868
  parameters.prior_median: 24.31868
  parameters.chains_disagreement: 2.040018
  parameters.estimate of female_maturity_width_mm: 98.407
  parameters.estimate of large_male_wait: 1.88505
  parameters.estimate of male_weight_lb: 0.329325
  parameters.estimate of female_weight_lb: 0.29629
  parameters.estimate of juvenile_mortality: 0.672905
  parameters.estimate of female_mortality: 0.718165
  parameters.estimate of male_mortality: 1.09865
  parameters.estimate of juvenile_catchability: 0.410665
  parameters.estimate of female_catchability: 0.849955
  parameters.estimate of male_catchability: 0.48751
  parameters.estimate of maryland_share: 0.699475
  parameters.estimate of sanctuary_share: 0.40832
  parameters.estimate of migration_start_day: 282.585
  parameters.estimate of migration_days: 25.8515
  parameters.estimate of maryland_male_fishing: 1.4535
  parameters.estimate of maryland_female_fishing: 0.570695
  parameters.estimate of virginia_male_fishing: 1.88125
  parameters.estimate of virginia_female_fishing: 0.809285
  parameters.estimate of peeler_fishing: 0.0124415
  parameters.estimate of migrating_catch_multiplier: 7.1677
  parameters.estimate of autumn_catch_multiplier: 0.91669
  parameters.estimate of juveniles_counted_millions: 256.45
  parameters.estimate of earlier_juveniles_counted_millions: 186.17
  parameters.estimate of juvenile_mortality_change: 1.261
  parameters.estimate of earlier_male_effort: 1.00475
  parameters.estimate of earlier_maryland_female_effort: 1.7973
  parameters.estimate of earlier_virginia_female_effort: 1.974
  parameters.estimate of dredge_fishing: 0.34169
  parameters.estimate of juvenile_count_log_sd: 0.410165
  parameters.estimate of male_count_log_sd: 0.27799
  parameters.estimate of adult_count_log_sd: 0.20998
  parameters.estimate of female_catch_log_sd: 0.0437745
  parameters.estimate of catch_log_sd: 0.12422
  parameters.estimate of mortality_log_sd: 0.171215
  parameters.estimate of recruitment_log_sd: 0.20289
  parameters.estimate of recruitment_drift_log_sd: 0.13956
  parameters.estimate of effort_drift_log_sd: 0.15444
  fit (rows): 66.0
  fit.observed: 25.07757
  fit.fitted: 25.23921
  fit.low: 23.33379
  fit.high: 27.21075
  fit.month: 6.5
  history (rows): 185.0
  history.year: 2008.0
  history.observed: 126.3018
  history.estimate of juveniles_millions: 267.3517
  history.low: 96.91831
  history.high: 171.1728
  history.estimate of adult_males_millions: 71.19726
  history.estimate of adult_females_millions: 125.0496
  history.estimate of female_catch_millions: 113.522
  history.forecast: 124.8902
  history.forecast_low: 67.56266
  history.forecast_high: 243.137
  history.estimate of catch_million_lb: 59.51731
  skill_scores (rows): 5.0
  skill_scores.first_year: 2006.0
  skill_scores.last_year: 2023.4
  skill_scores.forecasts: 18.4
  skill_scores.log_error: 0.2991063
  skill_scores.last_value_log_error: 0.3765618
  skill_scores.covered: 17.4
  months (rows): 24.0
  months.month: 6.5
  months.effort_share: 0.08333333
  months.catch_lb: 2219528.0
  months.dollars_per_lb: 1.1825
  draws (rows): 10.0
  draws.draw: 5.5
  draws.molt_speed: 1.051889
  draws.female_maturity_width_mm: 98.3358
  draws.large_male_wait: 1.81699
  draws.male_weight_lb: 0.325484
  draws.female_weight_lb: 0.296104
  draws.juvenile_mortality: 0.699189
  draws.female_mortality: 0.729444
  draws.male_mortality: 1.125425
  draws.juvenile_catchability: 0.401183
  draws.female_catchability: 0.870664
  draws.male_catchability: 0.482492
  draws.maryland_share: 0.687681
  draws.sanctuary_share: 0.407066
  draws.migration_start_day: 282.624
  draws.migration_days: 25.382
  draws.maryland_male_fishing: 1.538662
  draws.maryland_female_fishing: 0.591428
  draws.virginia_male_fishing: 2.254807
  draws.virginia_female_fishing: 0.838158
  draws.peeler_fishing: 0.0128532
  draws.migrating_catch_multiplier: 7.29009
  draws.autumn_catch_multiplier: 0.916852
  draws.juveniles_counted_millions: 260.759
  draws.earlier_juveniles_counted_millions: 188.211
  draws.juvenile_mortality_change: 1.28537
  draws.earlier_male_effort: 0.976687
  draws.earlier_maryland_female_effort: 1.86169
  draws.earlier_virginia_female_effort: 2.09155
  draws.dredge_fishing: 0.341798
  draws.juvenile_count_log_sd: 0.425967
  draws.male_count_log_sd: 0.277896
  draws.adult_count_log_sd: 0.204032
  draws.female_catch_log_sd: 0.0485687
  draws.catch_log_sd: 0.1290132
  draws.mortality_log_sd: 0.166491
  draws.recruitment_log_sd: 0.196706
  draws.recruitment_drift_log_sd: 0.1463766
  draws.effort_drift_log_sd: 0.159639
