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
  tradeoffs.catch_million_lb: 28.0183
  tradeoffs.probability_below_threshold: 0.0
  tradeoffs.adult_females_millions: 163.6333
  tradeoffs.is_unbeaten: 0.3333333
  performance (rows): 162.0
  performance.mean of adult_females_millions: 163.6333
  performance.standard_error: 15846030000000.0
  performance.low: 11259090.0
  performance.high: 254541300000000.0
  performance.mean of probability_below_threshold: 0.0
  performance.mean of probability_ever_below_threshold: 0.0
  performance.mean of probability_above_target: 0.4166667
  performance.mean of female_exploitation: 0.1261699
  performance.mean of male_exploitation: 0.08923529
  performance.mean of probability_overfishing: 0.0
  performance.mean of catch_millions: 82.45688
  performance.mean of catch_million_lb: 28.0183
  performance.mean of sperm_per_female: 547326900.0
  performance.mean of fertilised_share: 0.9735127
  performance.mean of probability_catch_shortfall: 0.0
  performance.mean of probability_fallback: 0.0
  performance.mean of probability_died_out: 0.0
  performance.mean of value_million_dollars: 34.87461
  performance.mean of adult_males_millions: 55.58335
  performance.mean of eggs: 939837700000000.0
  performance.mean of catch_variability: 0.5694699
  differences (rows): 108.0
  differences.mean of adult_females_millions: 60.80969
  differences.standard_error: 4780737000000.0
  differences.low: 93956550000000.0
  differences.high: 29902950000000.0
  differences.mean of probability_below_threshold: 0.0
  differences.mean of probability_ever_below_threshold: 0.0
  differences.mean of probability_above_target: 0.25
  differences.mean of female_exploitation: 0.1892549
  differences.mean of male_exploitation: 0.1338529
  differences.mean of probability_overfishing: 0.0
  differences.mean of catch_millions: 123.6853
  differences.mean of catch_million_lb: 42.02744
  differences.mean of sperm_per_female: 84186780.0
  differences.mean of fertilised_share: 0.03563345
  differences.mean of probability_catch_shortfall: 0.0
  differences.mean of probability_fallback: 0.0
  differences.mean of probability_died_out: 0.0
  differences.mean of value_million_dollars: 52.31191
  differences.mean of adult_males_millions: 18.83722
  differences.mean of eggs: 564595900000000.0
  projections (rows): 135.0
  projections.year: 2027.778
  projections.mean of adult_females_millions: 146.7453
  projections.p05: 59018990000000.0
  projections.p25: 68000550000000.0
  projections.p50: 79227510000000.0
  projections.p75: 90454460000000.0
  projections.p95: 99436030000000.0
  projections.mean of counted_females_millions: 157.1807
  projections.mean of counted_juveniles_millions: 237.0449
  projections.mean of adult_males_millions: 49.85117
  projections.mean of sperm_per_female: 549565300.0
  projections.mean of female_exploitation: 0.1182353
  projections.mean of catch_millions: 75.77626
  projections.mean of catch_million_lb: 25.85592
  projections.mean of value_million_dollars: 32.93399
  projections.mean of eggs: 891308800000000.0
  kobe (rows): 12.0
  kobe.year: 2027.5
  kobe.females_over_target: 0.8132284
  kobe.exploitation_over_target: 0.4222689
  kobe.probability_below_threshold: 0.0
  kobe.probability_overfishing: 0.0
  runs (rows): 30.0
  runs.replicate: 1.5
  runs.year: 2028.0
  runs.crabs_millions: 933.9502
  runs.adult_females_millions: 146.7453
  runs.adult_males_millions: 49.85117
  runs.counted_females_millions: 157.1807
  runs.counted_juveniles_millions: 237.0449
  runs.sperm_per_female: 549565300.0
  runs.fertilised_share: 0.9791057
  runs.female_catch_millions: 44.13493
  runs.female_exploitation: 0.1182353
  runs.male_exploitation: 0.08494775
  runs.catch_millions: 75.77626
  runs.catch_million_lb: 25.85592
  runs.recreational_catch_millions: 2.531307
  runs.natural_deaths_millions: 457.7109
  runs.females_millions: 507.2604
  runs.counted_males_millions: 54.73386
  runs.value_million_dollars: 32.93399
  runs.eggs: 891308800000000.0
  runs.recruits_millions: 600.0097
  runs.female_catch_asked_millions: 65.99504
  runs.female_catch_allowed_millions: 66.13314
  operating_models (rows): 1.0
  operating_models.natural_mortality: 0.71132
  operating_models.molt_speed: 1.04795
  operating_models.mean_juveniles_millions: 264.4327
  operating_models.first_juveniles_millions: 186.1614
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
