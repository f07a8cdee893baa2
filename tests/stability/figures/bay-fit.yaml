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
  estimates.estimate of mature_females_millions: 3.84307
  estimates.low: 4.593883
  estimates.high: 13.8355
  estimates.estimate of recruits_millions: 23.76967
  estimates.estimate of fishing_mortality: 1.403868
  estimates.estimate of spawning_potential_ratio: 0.4091129
  parameters (rows): 17.0
  parameters.estimate of molt_speed: 1.315739
  parameters.low: 5.277541
  parameters.high: 7.501657
  parameters.prior_median: 6.958667
  parameters.chains_disagreement: 1.012799
  parameters.estimate of female_maturity_width_mm: 96.95076
  parameters.estimate of large_male_wait: 1.508401
  parameters.estimate of male_weight_lb: 0.3791326
  parameters.estimate of female_weight_lb: 0.2806424
  parameters.estimate of recruitment_slope: 0.3075659
  parameters.estimate of natural_mortality: 0.9016422
  parameters.estimate of fishing: 1.255316
  parameters.estimate of spring_trawl_catchability: 0.7485894
  parameters.estimate of autumn_trawl_catchability: 0.3431257
  parameters.estimate of mortality_width_power: 1.052169
  parameters.estimate of spring_trawl_log_sd: 0.1491297
  parameters.estimate of autumn_trawl_log_sd: 0.1343191
  parameters.estimate of recruitment_log_sd: 0.1935234
  parameters.estimate of recruitment_drift_log_sd: 0.08195158
  parameters.estimate of effort_drift_log_sd: 0.1027491
  parameters.estimate of mortality_log_sd: 0.2486631
  residuals (rows): 36.0
  residuals.year: 2019.5
  residuals.month: 5.0
  residuals.months: 4.666667
  residuals.cv: 0.1166667
  residuals.observed: 2543340.0
  residuals.fitted: 2540653.0
  residuals.standardized: 0.4351011
  residuals.max_width_mm: 80.0
  residuals.min_width_mm: 100.0
  fit (rows): 4.0
  fit.observed: 1907506.0
  fit.fitted: 1905502.0
  fit.low: 1869521.0
  fit.high: 1945764.0
  history (rows): 36.0
  history.year: 2019.5
  history.observed: 2543340.0
  history.estimate of catch_lb: 7630294.0
  history.low: 2352694.0
  history.high: 2749650.0
  history.forecast: 2573281.0
  history.forecast_low: 1772161.0
  history.forecast_high: 3738072.0
  history.estimate of index: 10.07826
  skill_scores (rows): 3.0
  skill_scores.first_year: 2019.0
  skill_scores.last_year: 2025.0
  skill_scores.forecasts: 7.0
  skill_scores.log_error: 0.3087338
  skill_scores.last_value_log_error: 0.3848741
  skill_scores.covered: 6.666667
  months (rows): 12.0
  months.month: 6.5
  months.effort_share: 0.08333333
  months.catch_lb: 669169.9
  draws (rows): 10.0
  draws.draw: 5.5
  draws.molt_speed: 1.356629
  draws.female_maturity_width_mm: 97.4496
  draws.large_male_wait: 1.732963
  draws.male_weight_lb: 0.385068
  draws.female_weight_lb: 0.284197
  draws.recruitment_slope: 0.3561841
  draws.natural_mortality: 0.914211
  draws.fishing: 1.300094
  draws.spring_trawl_catchability: 1.096184
  draws.autumn_trawl_catchability: 0.390198
  draws.mortality_width_power: 1.073882
  draws.spring_trawl_log_sd: 0.1579149
  draws.autumn_trawl_log_sd: 0.1466152
  draws.recruitment_log_sd: 0.199701
  draws.recruitment_drift_log_sd: 0.0846582
  draws.effort_drift_log_sd: 0.1039779
  draws.mortality_log_sd: 0.250253
