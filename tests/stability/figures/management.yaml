engine_version: '1'
request: {seed: 1, crabs: 500, replicates: 2, years: 4}
figures:
  year: 2020.0
  interval_level: 0.95
  target_females_millions: 196.0
  threshold_females_millions: 72.5
  target_exploitation: 0.255
  threshold_exploitation: 0.34
  tradeoffs (rows): 9.0
  tradeoffs.catch_million_lb: 29.78282
  tradeoffs.probability_below_threshold: 0.05555556
  tradeoffs.adult_females_millions: 167.0032
  tradeoffs.is_unbeaten: 0.5555556
  performance (rows): 135.0
  performance.mean of adult_females_millions: 167.0032
  performance.standard_error: 1483009.0
  performance.low: 22295100.0
  performance.high: 59981930.0
  performance.mean of probability_below_threshold: 0.05555556
  performance.mean of probability_ever_below_threshold: 0.1666667
  performance.mean of probability_above_target: 0.2222222
  performance.mean of female_exploitation: 0.102222
  performance.mean of male_exploitation: 0.08652562
  performance.mean of probability_overfishing: 0.0
  performance.mean of catch_millions: 75.58853
  performance.mean of catch_million_lb: 29.78282
  performance.mean of sperm_per_female: 603364500.0
  performance.mean of fertilised_share: 0.9934108
  performance.mean of probability_catch_shortfall: 0.0
  performance.mean of probability_fallback: 0.0
  performance.mean of probability_died_out: 0.0
  performance.mean of catch_variability: 0.600383
  differences (rows): 90.0
  differences.mean of adult_females_millions: 87.2528
  differences.standard_error: 2865390.0
  differences.low: 34960290.0
  differences.high: 37856170.0
  differences.mean of probability_below_threshold: 0.08333333
  differences.mean of probability_ever_below_threshold: 0.25
  differences.mean of probability_above_target: 0.6666667
  differences.mean of female_exploitation: 0.153333
  differences.mean of male_exploitation: 0.1297884
  differences.mean of probability_overfishing: 0.0
  differences.mean of catch_millions: 113.3828
  differences.mean of catch_million_lb: 44.67422
  differences.mean of sperm_per_female: 32899620.0
  differences.mean of fertilised_share: 0.00179214
  differences.mean of probability_catch_shortfall: 0.0
  differences.mean of probability_fallback: 0.0
  differences.mean of probability_died_out: 0.0
  projections (rows): 111.0
  projections.year: 2021.838
  projections.mean of adult_females_millions: 156.8444
  projections.p05: 79941630.0
  projections.p25: 81434100.0
  projections.p50: 83299700.0
  projections.p75: 85165300.0
  projections.p95: 86657770.0
  projections.mean of counted_females_millions: 144.4012
  projections.mean of counted_juveniles_millions: 228.3648
  projections.mean of adult_males_millions: 70.03926
  projections.mean of sperm_per_female: 616417100.0
  projections.mean of female_exploitation: 0.09773696
  projections.mean of catch_millions: 70.56239
  projections.mean of catch_million_lb: 27.7235
  kobe (rows): 12.0
  kobe.year: 2021.5
  kobe.females_over_target: 0.7671806
  kobe.exploitation_over_target: 0.3832822
  kobe.probability_below_threshold: 0.0
  kobe.probability_overfishing: 0.0
  runs (rows): 30.0
  runs.replicate: 1.5
  runs.year: 2022.0
  runs.crabs_millions: 859.7508
  runs.adult_females_millions: 156.8444
  runs.adult_males_millions: 70.03926
  runs.counted_females_millions: 144.4012
  runs.counted_juveniles_millions: 228.3648
  runs.sperm_per_female: 616417100.0
  runs.fertilised_share: 0.9945003
  runs.female_catch_millions: 42.35715
  runs.female_exploitation: 0.09773696
  runs.male_exploitation: 0.08286464
  runs.catch_millions: 70.56239
  runs.catch_million_lb: 27.7235
  runs.recreational_catch_millions: 2.25642
  runs.natural_deaths_millions: 520.6216
  runs.recruits_millions: 675.1535
  runs.female_catch_asked_millions: 56.40378
  operating_models (rows): 1.0
  operating_models.natural_mortality: 0.67
  operating_models.molt_speed: 1.5
  operating_models.mean_juveniles_millions: 253.6452
  operating_models.mean_spawners_millions: 125.8833
  operating_models.warming_c_per_decade: 0.0
  operating_models.sperm_needed_per_egg: 25.0
  operating_models.male_effort: 1.0
  survey (rows): 31.0
  survey.year: 2005.0
  survey.adult_females_millions: 126.371
  survey.juveniles_millions: 253.6452
  survey.female_exploitation: 0.3056667
