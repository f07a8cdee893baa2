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
  tradeoffs.catch_million_lb: 26.78453
  tradeoffs.probability_below_threshold: 0.1666667
  tradeoffs.adult_females_millions: 146.6008
  tradeoffs.is_unbeaten: 0.6666667
  tradeoffs.probability_below_record_low: 0.0
  performance (rows): 171.0
  performance.mean of adult_females_millions: 146.6008
  performance.standard_error: 14363410000000.0
  performance.low: 21589410.0
  performance.high: 242832800000000.0
  performance.mean of probability_below_threshold: 0.1666667
  performance.mean of probability_ever_below_threshold: 0.3333333
  performance.mean of probability_above_target: 0.3888889
  performance.mean of female_exploitation: 0.1290762
  performance.mean of male_exploitation: 0.149079
  performance.mean of probability_overfishing: 0.0
  performance.mean of catch_millions: 77.96853
  performance.mean of catch_million_lb: 26.78453
  performance.mean of sperm_per_female: 581553800.0
  performance.mean of fertilised_share: 0.9951258
  performance.mean of probability_catch_shortfall: 0.0
  performance.mean of probability_fallback: 0.0
  performance.mean of probability_died_out: 0.0
  performance.mean of value_million_dollars: 31.99821
  performance.mean of adult_males_millions: 56.53319
  performance.mean of eggs: 1126129000000000.0
  performance.mean of probability_below_record_low: 0.0
  performance.mean of catch_variability: 0.5738809
  differences (rows): 114.0
  differences.mean of adult_females_millions: 68.2631
  differences.standard_error: 7648643000000.0
  differences.low: 131626200000000.0
  differences.high: 88374260000000.0
  differences.mean of probability_below_threshold: 0.25
  differences.mean of probability_ever_below_threshold: 0.5
  differences.mean of probability_above_target: 0.4166667
  differences.mean of female_exploitation: 0.1936143
  differences.mean of male_exploitation: 0.2236185
  differences.mean of probability_overfishing: 0.0
  differences.mean of catch_millions: 116.9528
  differences.mean of catch_million_lb: 40.1768
  differences.mean of sperm_per_female: 26226090.0
  differences.mean of fertilised_share: 0.00328977
  differences.mean of probability_catch_shortfall: 0.0
  differences.mean of probability_fallback: 0.0
  differences.mean of probability_died_out: 0.0
  differences.mean of value_million_dollars: 47.99732
  differences.mean of adult_males_millions: 22.78581
  differences.mean of eggs: 619937200000000.0
  differences.mean of probability_below_record_low: 0.0
  projections (rows): 135.0
  projections.year: 2027.778
  projections.mean of adult_females_millions: 134.0671
  projections.p05: 76823330000000.0
  projections.p25: 85047940000000.0
  projections.p50: 95328700000000.0
  projections.p75: 105609500000000.0
  projections.p95: 113834100000000.0
  projections.mean of counted_females_millions: 148.1741
  projections.mean of counted_juveniles_millions: 202.9602
  projections.mean of adult_males_millions: 51.87195
  projections.mean of sperm_per_female: 576791900.0
  projections.mean of female_exploitation: 0.1220121
  projections.mean of catch_millions: 73.05402
  projections.mean of catch_million_lb: 25.08894
  projections.mean of value_million_dollars: 30.63499
  projections.mean of eggs: 1072447000000000.0
  kobe (rows): 12.0
  kobe.year: 2027.5
  kobe.females_over_target: 0.7885267
  kobe.exploitation_over_target: 0.4357575
  kobe.probability_below_threshold: 0.08333333
  kobe.probability_overfishing: 0.0
  runs (rows): 30.0
  runs.replicate: 1.5
  runs.year: 2028.0
  runs.crabs_millions: 971.4206
  runs.adult_females_millions: 134.0671
  runs.adult_males_millions: 51.87195
  runs.counted_females_millions: 148.1741
  runs.counted_juveniles_millions: 202.9602
  runs.sperm_per_female: 576791900.0
  runs.fertilised_share: 0.9944069
  runs.female_catch_millions: 40.28286
  runs.female_exploitation: 0.1220121
  runs.male_exploitation: 0.1413707
  runs.catch_millions: 73.05402
  runs.catch_million_lb: 25.08894
  runs.recreational_catch_millions: 2.621693
  runs.natural_deaths_millions: 534.9766
  runs.females_millions: 514.1967
  runs.counted_males_millions: 57.03704
  runs.value_million_dollars: 30.63499
  runs.eggs: 1072447000000000.0
  runs.recruits_millions: 661.261
  runs.female_catch_asked_millions: 55.32829
  runs.female_catch_allowed_millions: 57.12347
  operating_models (rows): 1.0
  operating_models.natural_mortality: 0.7235
  operating_models.molt_speed: 1.1803
  operating_models.mean_juveniles_millions: 162.8977
  operating_models.first_juveniles_millions: 162.8977
  operating_models.long_term_juveniles_millions: 226.1892
  operating_models.mean_spawners_millions: 120.6792
  operating_models.warming_c_per_decade: 0.0
  operating_models.sperm_needed_per_egg: 25.0
  operating_models.male_effort: 1.0
  survey (rows): 37.0
  survey.year: 2008.0
  survey.adult_females_millions: 125.5946
  survey.juveniles_millions: 233.5405
  survey.adult_males_millions: 70.59459
  survey.female_exploitation: 0.299375
