engine_version: '3'
request: {seed: 1, peels: 0, jitters: 0, profile_points: 0}
figures:
  interval_level: 0.9
  checks (rows): 21.0
  checks.value: 0.5686926
  checks.limit: 0.2357143
  checks.passes: 0.8095238
  retrospective (rows): 109.0
  retrospective.peel: 0.0
  retrospective.year: 2007.679
  retrospective.estimate of mature_females_millions: 134.1806
  retrospective.low: 222.3401
  retrospective.high: 534.0163
  retrospective.estimate of recruits_millions: 820.6694
  retrospective.estimate of fishing_mortality: 1.012185
  residual_tests (rows): 7.0
  residual_tests.figures: 35.28571
  residual_tests.runs_p_value: 0.7897101
  residual_tests.trend: 0.009982973
  residual_tests.trend_p_value: 0.2849804
  residual_tests.step_year: 2004.143
  residual_tests.step: 1.063745
  residual_tests.step_p_value: 0.5161447
  residuals (rows): 247.0
  residuals.year: 2007.243
  residuals.standardized: 0.584421
  priors (rows): 59.0
  priors.prior_median: 7.550678
  priors.prior_low: 6.472745
  priors.prior_high: 9.717036
  priors.estimate of molt_speed: 1.1809
  priors.low: 6.886341
  priors.high: 8.906815
  priors.narrowing: 0.4168795
  priors.shift: 0.4902112
  priors.estimate of female_maturity_width_mm: 97.336
  priors.estimate of large_male_wait: 3.6117
  priors.estimate of male_weight_lb: 0.360115
  priors.estimate of female_weight_lb: 0.282395
  priors.estimate of recruitment_slope: 0.25369
  priors.estimate of juvenile_mortality: 0.817235
  priors.estimate of female_mortality: 0.723195
  priors.estimate of male_mortality: 1.08085
  priors.estimate of juvenile_mortality_change: 0.87298
  priors.estimate of maryland_share: 0.66159
  priors.estimate of sanctuary_share: 0.415685
  priors.estimate of migration_start_day: 284.455
  priors.estimate of migration_days: 26.358
  priors.estimate of migrating_catch_multiplier: 3.96035
  priors.estimate of autumn_catch_multiplier: 1.0636
  priors.estimate of maryland_male_fishing: 1.5082
  priors.estimate of maryland_female_fishing: 0.714175
  priors.estimate of earlier_male_effort: 0.790175
  priors.estimate of earlier_maryland_female_effort: 1.3311
  priors.estimate of virginia_male_fishing: 0.924825
  priors.estimate of virginia_female_fishing: 0.54959
  priors.estimate of earlier_virginia_female_effort: 1.52755
  priors.estimate of peeler_fishing: 0.012724
  priors.estimate of maryland_effort_from_month_4: 0.9653
  priors.estimate of maryland_effort_from_month_5: 0.89845
  priors.estimate of maryland_effort_from_month_6: 0.9862
  priors.estimate of maryland_effort_from_month_7: 1.1582
  priors.estimate of maryland_effort_from_month_8: 1.024
  priors.estimate of maryland_effort_from_month_9: 0.82824
  priors.estimate of maryland_effort_from_month_10: 1.06285
  priors.estimate of maryland_effort_from_month_11: 1.116
  priors.estimate of maryland_effort_from_month_12: 0.99636
  priors.estimate of virginia_effort_from_month_1: 0.96495
  priors.estimate of virginia_effort_from_month_2: 0.888665
  priors.estimate of virginia_effort_from_month_3: 1.02265
  priors.estimate of virginia_effort_from_month_4: 1.16805
  priors.estimate of virginia_effort_from_month_5: 0.978785
  priors.estimate of virginia_effort_from_month_6: 1.103
  priors.estimate of virginia_effort_from_month_7: 1.244
  priors.estimate of virginia_effort_from_month_8: 1.03515
  priors.estimate of virginia_effort_from_month_9: 0.793915
  priors.estimate of virginia_effort_from_month_10: 0.968595
  priors.estimate of virginia_effort_from_month_11: 0.82025
  priors.estimate of virginia_effort_from_month_12: 1.16635
  priors.estimate of dredge_fishing: 0.50298
  priors.estimate of juvenile_catchability: 0.273335
  priors.estimate of male_catchability: 0.37898
  priors.estimate of female_catchability: 0.726145
  priors.estimate of catch_log_sd: 0.11775
  priors.estimate of female_catch_log_sd: 0.052857
  priors.estimate of juvenile_count_log_sd: 0.40153
  priors.estimate of male_count_log_sd: 0.290565
  priors.estimate of adult_count_log_sd: 0.223355
  priors.estimate of recruitment_log_sd: 0.159865
  priors.estimate of recruitment_drift_log_sd: 0.095347
  priors.estimate of female_effort_drift_log_sd: 0.11514
  priors.estimate of effort_drift_log_sd: 0.095608
  priors.estimate of mortality_log_sd: 0.180415
  record (rows): 16.0
  record.first_year: 1992.25
  record.last_year: 2023.875
  record.figures: 33.3125
