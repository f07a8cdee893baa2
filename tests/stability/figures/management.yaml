engine_version: '2'
request: {seed: 1, replicates: 2, years: 4}
figures:
  year: 2026.0
  interval_level: 0.95
  target_females_millions: 196.0
  threshold_females_millions: 72.5
  target_exploitation: 0.28
  threshold_exploitation: 0.37
  tradeoffs (rows): 9.0
  tradeoffs.catch_million_lb: 29.59457
  tradeoffs.probability_below_threshold: 0.0
  tradeoffs.adult_females_millions: 164.7705
  tradeoffs.is_unbeaten: 0.3333333
  performance (rows): 162.0
  performance.mean of adult_females_millions: 164.7705
  performance.standard_error: 7423183000000.0
  performance.low: 26968460.0
  performance.high: 135188600000000.0
  performance.mean of probability_below_threshold: 0.0
  performance.mean of probability_ever_below_threshold: 0.0
  performance.mean of probability_above_target: 0.3611111
  performance.mean of female_exploitation: 0.1120318
  performance.mean of male_exploitation: 0.1086435
  performance.mean of probability_overfishing: 0.0
  performance.mean of catch_millions: 80.19587
  performance.mean of catch_million_lb: 29.59457
  performance.mean of sperm_per_female: 596328900.0
  performance.mean of fertilised_share: 0.9964254
  performance.mean of probability_catch_shortfall: 0.0
  performance.mean of probability_fallback: 0.0
  performance.mean of probability_died_out: 0.0
  performance.mean of value_million_dollars: 36.14992
  performance.mean of adult_males_millions: 63.37638
  performance.mean of eggs: 722002800000000.0
  performance.mean of catch_variability: 0.6131438
  differences (rows): 108.0
  differences.mean of adult_females_millions: 77.14641
  differences.standard_error: 12585480000000.0
  differences.low: 195489900000000.0
  differences.high: 124337600000000.0
  differences.mean of probability_below_threshold: 0.0
  differences.mean of probability_ever_below_threshold: 0.0
  differences.mean of probability_above_target: 0.3333333
  differences.mean of female_exploitation: 0.1680477
  differences.mean of male_exploitation: 0.1629652
  differences.mean of probability_overfishing: 0.0
  differences.mean of catch_millions: 120.2938
  differences.mean of catch_million_lb: 44.39185
  differences.mean of sperm_per_female: 21301360.0
  differences.mean of fertilised_share: 0.00317744
  differences.mean of probability_catch_shortfall: 0.0
  differences.mean of probability_fallback: 0.0
  differences.mean of probability_died_out: 0.0
  differences.mean of value_million_dollars: 54.22487
  differences.mean of adult_males_millions: 27.61332
  differences.mean of eggs: 604794500000000.0
  projections (rows): 135.0
  projections.year: 2027.778
  projections.mean of adult_females_millions: 147.1159
  projections.p05: 48718960000000.0
  projections.p25: 53887220000000.0
  projections.p50: 60347550000000.0
  projections.p75: 66807880000000.0
  projections.p95: 71976150000000.0
  projections.mean of counted_females_millions: 158.1242
  projections.mean of counted_juveniles_millions: 242.0839
  projections.mean of adult_males_millions: 56.03639
  projections.mean of sperm_per_female: 596450000.0
  projections.mean of female_exploitation: 0.1059811
  projections.mean of catch_millions: 73.84359
  projections.mean of catch_million_lb: 27.41057
  projections.mean of value_million_dollars: 34.18839
  projections.mean of eggs: 678909200000000.0
  kobe (rows): 12.0
  kobe.year: 2027.5
  kobe.females_over_target: 0.8258532
  kobe.exploitation_over_target: 0.3785041
  kobe.probability_below_threshold: 0.0
  kobe.probability_overfishing: 0.0
  runs (rows): 30.0
  runs.replicate: 1.5
  runs.year: 2028.0
  runs.crabs_millions: 828.011
  runs.adult_females_millions: 147.1159
  runs.adult_males_millions: 56.03639
  runs.counted_females_millions: 158.1242
  runs.counted_juveniles_millions: 242.0839
  runs.sperm_per_female: 596450000.0
  runs.fertilised_share: 0.9963761
  runs.female_catch_millions: 41.45407
  runs.female_exploitation: 0.1059811
  runs.male_exploitation: 0.103462
  runs.catch_millions: 73.84359
  runs.catch_million_lb: 27.41057
  runs.recreational_catch_millions: 2.591162
  runs.natural_deaths_millions: 417.0273
  runs.females_millions: 429.7705
  runs.counted_males_millions: 61.18197
  runs.value_million_dollars: 34.18839
  runs.eggs: 678909200000000.0
  runs.recruits_millions: 548.7151
  runs.female_catch_asked_millions: 62.65526
  runs.female_catch_allowed_millions: 63.24084
  operating_models (rows): 1.0
  operating_models.natural_mortality: 0.71272
  operating_models.molt_speed: 1.0587
  operating_models.mean_juveniles_millions: 263.7238
  operating_models.first_juveniles_millions: 186.7746
  operating_models.mean_spawners_millions: 126.8333
  operating_models.warming_c_per_decade: 0.0
  operating_models.sperm_needed_per_egg: 25.0
  operating_models.male_effort: 1.0
  survey (rows): 37.0
  survey.year: 2008.0
  survey.adult_females_millions: 125.5946
  survey.juveniles_millions: 233.5405
  survey.adult_males_millions: 70.59459
  survey.female_exploitation: 0.3019355
