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
  tradeoffs.catch_million_lb: 26.26125
  tradeoffs.probability_below_threshold: 0.05555556
  tradeoffs.adult_females_millions: 145.5628
  tradeoffs.is_unbeaten: 0.6666667
  performance (rows): 162.0
  performance.mean of adult_females_millions: 145.5628
  performance.standard_error: 4327163000000.0
  performance.low: 7487818000000.0
  performance.high: 96255280000000.0
  performance.mean of probability_below_threshold: 0.05555556
  performance.mean of probability_ever_below_threshold: 0.1666667
  performance.mean of probability_above_target: 0.3611111
  performance.mean of female_exploitation: 0.09762901
  performance.mean of male_exploitation: 0.109484
  performance.mean of probability_overfishing: 0.0
  performance.mean of catch_millions: 76.56508
  performance.mean of catch_million_lb: 26.26125
  performance.mean of sperm_per_female: 574431700.0
  performance.mean of fertilised_share: 0.9888775
  performance.mean of probability_catch_shortfall: 0.0
  performance.mean of probability_fallback: 0.0
  performance.mean of probability_died_out: 0.0
  performance.mean of value_million_dollars: 33.33425
  performance.mean of adult_males_millions: 59.00632
  performance.mean of eggs: 729163900000000.0
  performance.mean of catch_variability: 0.5922259
  differences (rows): 108.0
  differences.mean of adult_females_millions: 53.94782
  differences.standard_error: 2277039000000.0
  differences.low: 56385470000000.0
  differences.high: 17014690000000.0
  differences.mean of probability_below_threshold: 0.08333333
  differences.mean of probability_ever_below_threshold: 0.25
  differences.mean of probability_above_target: 0.3333333
  differences.mean of female_exploitation: 0.1464435
  differences.mean of male_exploitation: 0.164226
  differences.mean of probability_overfishing: 0.0
  differences.mean of catch_millions: 114.8476
  differences.mean of catch_million_lb: 39.39188
  differences.mean of sperm_per_female: 47908020.0
  differences.mean of fertilised_share: 0.01417204
  differences.mean of probability_catch_shortfall: 0.0
  differences.mean of probability_fallback: 0.0
  differences.mean of probability_died_out: 0.0
  differences.mean of value_million_dollars: 50.00138
  differences.mean of adult_males_millions: 24.30815
  differences.mean of eggs: 466700000000000.0
  projections (rows): 135.0
  projections.year: 2027.778
  projections.mean of adult_females_millions: 131.1975
  projections.p05: 55646150000000.0
  projections.p25: 58217450000000.0
  projections.p50: 61431580000000.0
  projections.p75: 64645700000000.0
  projections.p95: 67217000000000.0
  projections.mean of counted_females_millions: 141.4429
  projections.mean of counted_juveniles_millions: 263.0194
  projections.mean of adult_males_millions: 52.64585
  projections.mean of sperm_per_female: 581715800.0
  projections.mean of female_exploitation: 0.09135572
  projections.mean of catch_millions: 70.34769
  projections.mean of catch_million_lb: 24.29763
  projections.mean of value_million_dollars: 31.59871
  projections.mean of eggs: 691104500000000.0
  kobe (rows): 12.0
  kobe.year: 2027.5
  kobe.females_over_target: 0.7394823
  kobe.exploitation_over_target: 0.3262704
  kobe.probability_below_threshold: 0.0
  kobe.probability_overfishing: 0.0
  runs (rows): 30.0
  runs.replicate: 1.5
  runs.year: 2028.0
  runs.crabs_millions: 776.0061
  runs.adult_females_millions: 131.1975
  runs.adult_males_millions: 52.64585
  runs.counted_females_millions: 141.4429
  runs.counted_juveniles_millions: 263.0194
  runs.sperm_per_female: 581715800.0
  runs.fertilised_share: 0.9916411
  runs.female_catch_millions: 36.73882
  runs.female_exploitation: 0.09135572
  runs.male_exploitation: 0.1045828
  runs.catch_millions: 70.34769
  runs.catch_million_lb: 24.29763
  runs.recreational_catch_millions: 2.688709
  runs.natural_deaths_millions: 348.123
  runs.females_millions: 399.719
  runs.counted_males_millions: 57.31915
  runs.value_million_dollars: 31.59871
  runs.eggs: 691104500000000.0
  runs.recruits_millions: 477.2678
  runs.female_catch_asked_millions: 57.03793
  runs.female_catch_allowed_millions: 57.13345
  operating_models (rows): 1.0
  operating_models.natural_mortality: 0.687095
  operating_models.molt_speed: 1.05725
  operating_models.mean_juveniles_millions: 264.3362
  operating_models.first_juveniles_millions: 186.4343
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
