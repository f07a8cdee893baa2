engine_version: '3'
request: {seed: 1, peels: 0, jitters: 0, profile_points: 0}
figures:
  interval_level: 0.9
  checks (rows): 21.0
  checks.value: 0.5635453
  checks.limit: 0.2357143
  checks.passes: 0.8095238
  retrospective (rows): 109.0
  retrospective.peel: 0.0
  retrospective.year: 2007.679
  retrospective.estimate of mature_females_millions: 132.9314
  retrospective.low: 218.5458
  retrospective.high: 529.3325
  retrospective.estimate of recruits_millions: 813.3625
  retrospective.estimate of fishing_mortality: 1.01609
  residual_tests (rows): 7.0
  residual_tests.figures: 35.28571
  residual_tests.runs_p_value: 0.7897101
  residual_tests.trend: 0.01004605
  residual_tests.trend_p_value: 0.2833831
  residual_tests.step_year: 2004.143
  residual_tests.step: 1.065311
  residual_tests.step_p_value: 0.5022909
  residuals (rows): 247.0
  residuals.year: 2007.243
  residuals.standardized: 0.5841416
  priors (rows): 59.0
  priors.prior_median: 7.550678
  priors.prior_low: 6.472745
  priors.prior_high: 9.717036
  priors.estimate of molt_speed: 1.1803
  priors.low: 6.886708
  priors.high: 8.899919
  priors.narrowing: 0.4164302
  priors.shift: 0.489471
  priors.estimate of female_maturity_width_mm: 97.2705
  priors.estimate of large_male_wait: 3.61465
  priors.estimate of male_weight_lb: 0.35951
  priors.estimate of female_weight_lb: 0.282785
  priors.estimate of recruitment_slope: 0.2523
  priors.estimate of juvenile_mortality: 0.821095
  priors.estimate of female_mortality: 0.7235
  priors.estimate of male_mortality: 1.08735
  priors.estimate of juvenile_mortality_change: 0.869515
  priors.estimate of maryland_share: 0.65989
  priors.estimate of sanctuary_share: 0.415565
  priors.estimate of migration_start_day: 284.575
  priors.estimate of migration_days: 26.5345
  priors.estimate of migrating_catch_multiplier: 3.96075
  priors.estimate of autumn_catch_multiplier: 1.0704
  priors.estimate of maryland_male_fishing: 1.48655
  priors.estimate of maryland_female_fishing: 0.71576
  priors.estimate of earlier_male_effort: 0.788015
  priors.estimate of earlier_maryland_female_effort: 1.335
  priors.estimate of virginia_male_fishing: 0.94362
  priors.estimate of virginia_female_fishing: 0.55705
  priors.estimate of earlier_virginia_female_effort: 1.5345
  priors.estimate of peeler_fishing: 0.012853
  priors.estimate of maryland_effort_from_month_4: 0.97315
  priors.estimate of maryland_effort_from_month_5: 0.900795
  priors.estimate of maryland_effort_from_month_6: 0.98771
  priors.estimate of maryland_effort_from_month_7: 1.16445
  priors.estimate of maryland_effort_from_month_8: 1.026
  priors.estimate of maryland_effort_from_month_9: 0.8274
  priors.estimate of maryland_effort_from_month_10: 1.06185
  priors.estimate of maryland_effort_from_month_11: 1.1175
  priors.estimate of maryland_effort_from_month_12: 0.99634
  priors.estimate of virginia_effort_from_month_1: 0.965575
  priors.estimate of virginia_effort_from_month_2: 0.88949
  priors.estimate of virginia_effort_from_month_3: 1.02235
  priors.estimate of virginia_effort_from_month_4: 1.16695
  priors.estimate of virginia_effort_from_month_5: 0.97895
  priors.estimate of virginia_effort_from_month_6: 1.1056
  priors.estimate of virginia_effort_from_month_7: 1.2366
  priors.estimate of virginia_effort_from_month_8: 1.03485
  priors.estimate of virginia_effort_from_month_9: 0.79151
  priors.estimate of virginia_effort_from_month_10: 0.96741
  priors.estimate of virginia_effort_from_month_11: 0.821835
  priors.estimate of virginia_effort_from_month_12: 1.1661
  priors.estimate of dredge_fishing: 0.515215
  priors.estimate of juvenile_catchability: 0.276325
  priors.estimate of male_catchability: 0.37896
  priors.estimate of female_catchability: 0.73415
  priors.estimate of catch_log_sd: 0.117105
  priors.estimate of female_catch_log_sd: 0.0528795
  priors.estimate of juvenile_count_log_sd: 0.401595
  priors.estimate of male_count_log_sd: 0.290385
  priors.estimate of adult_count_log_sd: 0.22357
  priors.estimate of recruitment_log_sd: 0.15989
  priors.estimate of recruitment_drift_log_sd: 0.0954155
  priors.estimate of female_effort_drift_log_sd: 0.114215
  priors.estimate of effort_drift_log_sd: 0.095383
  priors.estimate of mortality_log_sd: 0.18048
  record (rows): 16.0
  record.first_year: 1992.25
  record.last_year: 2023.875
  record.figures: 33.3125
