engine_version: '3'
request:
  seed: 1
  stock:
    name: Made-up Sound
    temperature:
      monthly_c: [10, 11, 14, 19, 23, 27, 29, 29, 26, 21, 16, 12]
    recruitment_months: [8, 9, 10, 11]
    spawning: {opens: 04-15, closes: 09-15}
    baseline:
      fleets:
      - name: pots
        effort_by_month: [0, 0, 4, 8, 12, 16, 17, 16, 13, 9, 5, 0]
      rules:
      - {fleet: pots, sex: male, shell: hard, opens: 03-01, closes: 11-30, min_width_mm: 127}
      - {fleet: pots, sex: female, shell: hard, opens: 03-01, closes: 11-30, mature: true}
    facts:
      total_mortality: {median: 2.3, log_sd: 0.1}
  observations:
    rows:
    - {source: autumn trawl, measure: index, min_width_mm: 100, year: 2014, month: 10, value: 7.06, cv: 0.15}
    - {source: autumn trawl, measure: index, min_width_mm: 100, year: 2015, month: 10, value: 3.75, cv: 0.15}
    - {source: autumn trawl, measure: index, min_width_mm: 100, year: 2016, month: 10, value: 3.89, cv: 0.15}
    - {source: autumn trawl, measure: index, min_width_mm: 100, year: 2017, month: 10, value: 3.92, cv: 0.15}
    - {source: autumn trawl, measure: index, min_width_mm: 100, year: 2018, month: 10, value: 3.24, cv: 0.15}
    - {source: autumn trawl, measure: index, min_width_mm: 100, year: 2019, month: 10, value: 2.78, cv: 0.15}
    - {source: autumn trawl, measure: index, min_width_mm: 100, year: 2020, month: 10, value: 3.6, cv: 0.15}
    - {source: autumn trawl, measure: index, min_width_mm: 100, year: 2021, month: 10, value: 2.59, cv: 0.15}
    - {source: autumn trawl, measure: index, min_width_mm: 100, year: 2022, month: 10, value: 2.51, cv: 0.15}
    - {source: autumn trawl, measure: index, min_width_mm: 100, year: 2023, month: 10, value: 3.08, cv: 0.15}
    - {source: autumn trawl, measure: index, min_width_mm: 100, year: 2024, month: 10, value: 1.7, cv: 0.15}
    - {source: autumn trawl, measure: index, min_width_mm: 100, year: 2025, month: 10, value: 4.09, cv: 0.15}
    - {source: pots, measure: catch_lb, year: 2014, value: 11700000, cv: 0.05}
    - {source: pots, measure: catch_lb, year: 2015, value: 9680000, cv: 0.05}
    - {source: pots, measure: catch_lb, year: 2016, value: 7580000, cv: 0.05}
    - {source: pots, measure: catch_lb, year: 2017, value: 7750000, cv: 0.05}
    - {source: pots, measure: catch_lb, year: 2018, value: 8500000, cv: 0.05}
    - {source: pots, measure: catch_lb, year: 2019, value: 7960000, cv: 0.05}
    - {source: pots, measure: catch_lb, year: 2020, value: 8850000, cv: 0.05}
    - {source: pots, measure: catch_lb, year: 2021, value: 6160000, cv: 0.05}
    - {source: pots, measure: catch_lb, year: 2022, value: 6870000, cv: 0.05}
    - {source: pots, measure: catch_lb, year: 2023, value: 6790000, cv: 0.05}
    - {source: pots, measure: catch_lb, year: 2024, value: 4080000, cv: 0.05}
    - {source: pots, measure: catch_lb, year: 2025, value: 5640000, cv: 0.05}
    - {source: spring trawl, measure: index, max_width_mm: 80, year: 2014, month: 4, value: 18.3, cv: 0.15}
    - {source: spring trawl, measure: index, max_width_mm: 80, year: 2015, month: 4, value: 15.5, cv: 0.15}
    - {source: spring trawl, measure: index, max_width_mm: 80, year: 2016, month: 4, value: 14.2, cv: 0.15}
    - {source: spring trawl, measure: index, max_width_mm: 80, year: 2017, month: 4, value: 18.8, cv: 0.15}
    - {source: spring trawl, measure: index, max_width_mm: 80, year: 2018, month: 4, value: 12.6, cv: 0.15}
    - {source: spring trawl, measure: index, max_width_mm: 80, year: 2019, month: 4, value: 16.0, cv: 0.15}
    - {source: spring trawl, measure: index, max_width_mm: 80, year: 2020, month: 4, value: 18.6, cv: 0.15}
    - {source: spring trawl, measure: index, max_width_mm: 80, year: 2021, month: 4, value: 18.4, cv: 0.15}
    - {source: spring trawl, measure: index, max_width_mm: 80, year: 2022, month: 4, value: 14.8, cv: 0.15}
    - {source: spring trawl, measure: index, max_width_mm: 80, year: 2023, month: 4, value: 18.1, cv: 0.15}
    - {source: spring trawl, measure: index, max_width_mm: 80, year: 2024, month: 4, value: 8.85, cv: 0.15}
    - {source: spring trawl, measure: index, max_width_mm: 80, year: 2025, month: 4, value: 20.1, cv: 0.15}
  draws: 10
figures:
  interval_level: 0.9
  is_settled: 1.0
  estimates (rows): 49.0
  estimates.year: 2019.633
  estimates.estimate of mature_females_millions: 5.264355
  estimates.low: 4.646004
  estimates.high: 15.78112
  estimates.estimate of recruits_millions: 25.92768
  estimates.estimate of fishing_mortality: 1.390399
  estimates.estimate of spawning_potential_ratio: 0.3987939
  parameters (rows): 17.0
  parameters.estimate of molt_speed: 1.118874
  parameters.low: 5.237247
  parameters.high: 7.424962
  parameters.prior_median: 6.958667
  parameters.chains_disagreement: 1.011757
  parameters.estimate of female_maturity_width_mm: 96.8355
  parameters.estimate of large_male_wait: 1.597609
  parameters.estimate of male_weight_lb: 0.378462
  parameters.estimate of female_weight_lb: 0.2811395
  parameters.estimate of recruitment_slope: 0.3056705
  parameters.estimate of natural_mortality: 0.9067515
  parameters.estimate of fishing: 1.273768
  parameters.estimate of spring_trawl_catchability: 0.4976836
  parameters.estimate of autumn_trawl_catchability: 0.2485136
  parameters.estimate of mortality_width_power: 1.08621
  parameters.estimate of spring_trawl_log_sd: 0.1434353
  parameters.estimate of autumn_trawl_log_sd: 0.1369905
  parameters.estimate of recruitment_log_sd: 0.1915188
  parameters.estimate of recruitment_drift_log_sd: 0.08189075
  parameters.estimate of effort_drift_log_sd: 0.1041426
  parameters.estimate of mortality_log_sd: 0.2557968
  residuals (rows): 36.0
  residuals.year: 2019.5
  residuals.month: 5.0
  residuals.months: 4.666667
  residuals.cv: 0.1166667
  residuals.observed: 2543340.0
  residuals.fitted: 2540852.0
  residuals.standardized: 0.4254526
  residuals.max_width_mm: 80.0
  residuals.min_width_mm: 100.0
  fit (rows): 4.0
  fit.observed: 1907506.0
  fit.fitted: 1905636.0
  fit.low: 1869594.0
  fit.high: 1942604.0
  history (rows): 36.0
  history.year: 2019.5
  history.observed: 2543340.0
  history.estimate of catch_lb: 7628048.0
  history.low: 2351929.0
  history.high: 2748926.0
  history.forecast: 2562361.0
  history.forecast_low: 1777824.0
  history.forecast_high: 3695213.0
  history.estimate of index: 10.047
  skill_scores (rows): 3.0
  skill_scores.first_year: 2019.0
  skill_scores.last_year: 2025.0
  skill_scores.forecasts: 7.0
  skill_scores.log_error: 0.3145278
  skill_scores.last_value_log_error: 0.3848741
  skill_scores.covered: 6.666667
  months (rows): 12.0
  months.month: 6.5
  months.effort_share: 0.08333333
  months.catch_lb: 671569.1
  draws (rows): 10.0
  draws.draw: 5.5
  draws.molt_speed: 1.130827
  draws.female_maturity_width_mm: 97.3159
  draws.large_male_wait: 1.884402
  draws.male_weight_lb: 0.384533
  draws.female_weight_lb: 0.284613
  draws.recruitment_slope: 0.3553182
  draws.natural_mortality: 0.91929
  draws.fishing: 1.317532
  draws.spring_trawl_catchability: 0.626539
  draws.autumn_trawl_catchability: 0.2892244
  draws.mortality_width_power: 1.108076
  draws.spring_trawl_log_sd: 0.1520131
  draws.autumn_trawl_log_sd: 0.1494813
  draws.recruitment_log_sd: 0.197626
  draws.recruitment_drift_log_sd: 0.0845604
  draws.effort_drift_log_sd: 0.105458
  draws.mortality_log_sd: 0.257153
