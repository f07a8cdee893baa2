engine_version: '1'
request: {seed: 1, males: 100, females: 100, replicates: 2}
figures:
  interval_level: 0.95
  grid (rows): 39.0
  grid.sperm_per_female: 463113800.0
  grid.sperm_per_female_standard_error: 59941030.0
  grid.change_percent: 24.52746
  grid.low: 192.8937
  grid.high: 145.4529
  grid.sperm_per_female_sd: 287790900.0
  grid.matured_females: 23.65385
  grid.unmated_females: 2.75641
  grid.males_mated: 10.70513
  grid.mature_female_width_mm: 157.1079
  grid.eggs_per_female: 5698169.0
  grid.eggs: 135441600.0
  grid.sperm_per_egg: 81.34254
  grid.catch_males: 20.88462
  grid.catch_females: 8.230769
  grid.catch_lb: 9.577216
  grid.natural_deaths: 155.7692
  grid.survivors: 15.11538
  grid.operational_sex_ratio: 7.848922
  grid.mature_sex_ratio: 2.225214
  grid.mates_per_male: 0.2089744
  grid.sperm_per_male: 2153961000.0
  anova (rows): 3.0
  anova.statistic: 26.8344
  anova.df: 9.333333
  anova.residual_df: 24.0
  anova.p_value: 0.002722841
  tukey (rows): 81.0
  tukey.estimate: 157887800.0
  tukey.low: 171127000.0
  tukey.high: 197482100.0
  tukey.p_value: 0.2824761
  regressions (rows): 3.0
  regressions.intercept: 250466900.0
  regressions.slope: 794675300.0
  regressions.low: 610420700.0
  regressions.high: 978930000.0
  regressions.r_squared: 0.5385216
  regressions.p_value: 0.00327293
  saturation (rows): 2.0
  saturation.max_sperm: 1362300000.0
  saturation.half_saturation: 0.0552588
