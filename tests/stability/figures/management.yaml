engine_version: '3'
request: {seed: 1, replicates: 2, years: 4}
figures:
  year: 2026.0
  interval_level: 0.95
  target_females_millions: 196.0
  threshold_females_millions: 72.5
  target_exploitation: 0.28
  threshold_exploitation: 0.37
  tradeoffs (rows): 9.0
  tradeoffs.catch_million_lb: 26.82626
  tradeoffs.probability_below_threshold: 0.1666667
  tradeoffs.adult_females_millions: 146.7206
  tradeoffs.is_unbeaten: 0.6666667
  tradeoffs.probability_below_record_low: 0.0
  performance (rows): 171.0
  performance.mean of adult_females_millions: 146.7206
  performance.standard_error: 13865550000000.0
  performance.low: 19397420.0
  performance.high: 237252200000000.0
  performance.mean of probability_below_threshold: 0.1666667
  performance.mean of probability_ever_below_threshold: 0.3333333
  performance.mean of probability_above_target: 0.3888889
  performance.mean of female_exploitation: 0.1290449
  performance.mean of male_exploitation: 0.1492442
  performance.mean of probability_overfishing: 0.0
  performance.mean of catch_millions: 78.0577
  performance.mean of catch_million_lb: 26.82626
  performance.mean of sperm_per_female: 583494800.0
  performance.mean of fertilised_share: 0.9949095
  performance.mean of probability_catch_shortfall: 0.0
  performance.mean of probability_fallback: 0.0
  performance.mean of probability_died_out: 0.0
  performance.mean of value_million_dollars: 32.01489
  performance.mean of adult_males_millions: 56.93659
  performance.mean of eggs: 1140041000000000.0
  performance.mean of probability_below_record_low: 0.0
  performance.mean of catch_variability: 0.5770356
  differences (rows): 114.0
  differences.mean of adult_females_millions: 68.32209
  differences.standard_error: 7740723000000.0
  differences.low: 133331300000000.0
  differences.high: 89609380000000.0
  differences.mean of probability_below_threshold: 0.25
  differences.mean of probability_ever_below_threshold: 0.5
  differences.mean of probability_above_target: 0.4166667
  differences.mean of female_exploitation: 0.1935673
  differences.mean of male_exploitation: 0.2238662
  differences.mean of probability_overfishing: 0.0
  differences.mean of catch_millions: 117.0866
  differences.mean of catch_million_lb: 40.2394
  differences.mean of sperm_per_female: 34532110.0
  differences.mean of fertilised_share: 0.003852232
  differences.mean of probability_catch_shortfall: 0.0
  differences.mean of probability_fallback: 0.0
  differences.mean of probability_died_out: 0.0
  differences.mean of value_million_dollars: 48.02233
  differences.mean of adult_males_millions: 24.10891
  differences.mean of eggs: 629569700000000.0
  differences.mean of probability_below_record_low: 0.0
  projections (rows): 135.0
  projections.year: 2027.778
  projections.mean of adult_females_millions: 134.1682
  projections.p05: 78621930000000.0
  projections.p25: 86571940000000.0
  projections.p50: 96509450000000.0
  projections.p75: 106447000000000.0
  projections.p95: 114397000000000.0
  projections.mean of counted_females_millions: 148.283
  projections.mean of counted_juveniles_millions: 202.9988
  projections.mean of adult_males_millions: 52.15743
  projections.mean of sperm_per_female: 577908100.0
  projections.mean of female_exploitation: 0.1219844
  projections.mean of catch_millions: 73.16033
  projections.mean of catch_million_lb: 25.13747
  projections.mean of value_million_dollars: 30.65936
  projections.mean of eggs: 1085731000000000.0
  kobe (rows): 12.0
  kobe.year: 2027.5
  kobe.females_over_target: 0.7890251
  kobe.exploitation_over_target: 0.4356587
  kobe.probability_below_threshold: 0.08333333
  kobe.probability_overfishing: 0.0
  runs (rows): 30.0
  runs.replicate: 1.5
  runs.year: 2028.0
  runs.crabs_millions: 983.2576
  runs.adult_females_millions: 134.1682
  runs.adult_males_millions: 52.15743
  runs.counted_females_millions: 148.283
  runs.counted_juveniles_millions: 202.9988
  runs.sperm_per_female: 577908100.0
  runs.fertilised_share: 0.9941287
  runs.female_catch_millions: 40.29163
  runs.female_exploitation: 0.1219844
  runs.male_exploitation: 0.1416777
  runs.catch_millions: 73.16033
  runs.catch_million_lb: 25.13747
  runs.recreational_catch_millions: 2.629496
  runs.natural_deaths_millions: 538.5353
  runs.females_millions: 520.4389
  runs.counted_males_millions: 57.40203
  runs.value_million_dollars: 30.65936
  runs.eggs: 1085731000000000.0
  runs.release_deaths_millions: 2.810927
  runs.recruits_millions: 668.8587
  runs.female_catch_asked_millions: 55.40351
  runs.female_catch_allowed_millions: 57.21065
  operating_models (rows): 1.0
  operating_models.natural_mortality: 0.723195
  operating_models.molt_speed: 1.1809
  operating_models.mean_juveniles_millions: 162.851
  operating_models.first_juveniles_millions: 162.851
  operating_models.long_term_juveniles_millions: 226.0915
  operating_models.mean_spawners_millions: 120.7392
  operating_models.warming_c_per_decade: 0.0
  operating_models.sperm_needed_per_egg: 25.0
  operating_models.male_effort: 1.0
  survey (rows): 37.0
  survey.year: 2008.0
  survey.adult_females_millions: 125.5946
  survey.juveniles_millions: 233.5405
  survey.adult_males_millions: 70.59459
  survey.female_exploitation: 0.299375
