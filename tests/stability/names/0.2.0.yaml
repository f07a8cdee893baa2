assessment:
  fields: [answer, assumptions, warnings, provenance, year, female_exploitation, interval_level,
    mohns_rho, threshold_females_millions]
  tables:
    forecast: [year, adult_females_millions, low, high]
    status: [year, adult_females_millions, low, high, quantity, probability_below_threshold,
      probability_above_target]
    estimates: [year, adult_females_millions, low, high, probability_below_threshold, juveniles_millions,
      juveniles_low, juveniles_high, counted_females_millions, counted_juveniles_millions, female_exploitation,
      exploitation_status]
    parameters: [parameter, estimate, low, high]
    residuals: [year, stage, counted_millions, predicted_millions, residual, standardized]
    retrospective: [last_year, year, adult_females_millions, relative_difference]
    skill: [year, adult_females_millions, low, high, counted_millions, covered, last_value_millions,
      running_mean_millions]
    skill_scores: [method, forecasts, log_rmse, log_bias, covered]
  charts: [stock, exploitation, kobe, juveniles, skill, retrospective, residuals]
  report: [Forecast, Status, Skill scores]
sensitivity:
  fields: [answer, assumptions, warnings, provenance, interval_level, runs, undefined_runs,
    output_mean, output_sd]
  tables:
    indices: [parameter, order, estimate, low, high]
    samples: [sample, parameter, value, output]
  charts: [indices, samples]
  report: [Indices]
population:
  fields: [answer, assumptions, warnings, provenance, interval_level]
  tables:
    summary: [scenario, metric, mean, standard_error, p05, p50, p95]
    differences: [scenario, metric, mean, standard_error, low, high]
    daily: [scenario, date, males, females, mature_females, catch_males, catch_females, males_sd,
      females_sd, mature_females_sd, catch_males_sd, catch_females_sd]
    widths: [scenario, date, sex, crabs, mean_width_mm]
    width_classes: [scenario, date, sex, min_width_mm, max_width_mm, crabs]
    catch: [scenario, year, fleet, sex, catch_crabs, catch_crabs_sd, catch_lb]
    replicates: [scenario, replicate, metric, value]
  charts: [differences, abundance, catch, widths, width_classes]
  report: [Summary, Differences]
season-outlook:
  fields: [answer, assumptions, warnings, provenance, year, interval_level, target_females_millions,
    threshold_females_millions, target_exploitation, threshold_exploitation, female_exploitation_asked,
    female_exploitation_reached]
  tables:
    summary: [option, catch_lb, catch_change_percent, adult_females_millions, females_change_percent,
      probability_below_threshold, female_exploitation, female_catch_change_percent, value_change_dollars]
    outlook: [option, adult_females_millions, low, high, change_percent, change_low, change_high,
      change_standard_error, probability_below_threshold, probability_low, probability_high,
      probability_above_target, female_exploitation, female_exploitation_low, female_exploitation_high,
      male_exploitation, male_exploitation_low, male_exploitation_high, probability_overfishing,
      adult_males_millions, males_low, males_high, males_change_percent, males_change_low, males_change_high,
      eggs_trillions, eggs_low, eggs_high, eggs_change_percent, eggs_change_low, eggs_change_high,
      next_year_eggs_change_percent, next_year_eggs_change_low, next_year_eggs_change_high,
      next_year_catch_change_lb, next_year_catch_change_low, next_year_catch_change_high]
    forecasts: [model, adult_females_millions, low, high, probability_below_threshold]
    solutions: [option, fleet, field, value, reached_percent, reached_low, reached_high, is_reached]
    catch: [option, fleet, sex, catch_lb, low, high, catch_bushels, bushels_low, bushels_high,
      change_percent, change_low, change_high, value_dollars, value_low, value_high, value_change_dollars,
      value_change_low, value_change_high]
    catch_by_fleet: [option, fleet, catch_lb, low, high, catch_bushels, bushels_low, bushels_high,
      change_percent, change_low, change_high, value_dollars, value_low, value_high, value_change_dollars,
      value_change_low, value_change_high]
    catch_by_sex: [option, sex, catch_lb, low, high, catch_bushels, bushels_low, bushels_high,
      change_percent, change_low, change_high, value_dollars, value_low, value_high, value_change_dollars,
      value_change_low, value_change_high]
    catch_by_option: [option, catch_lb, low, high, catch_bushels, bushels_low, bushels_high,
      change_percent, change_low, change_high, value_dollars, value_low, value_high, value_change_dollars,
      value_change_low, value_change_high]
    catch_by_shell: [option, fleet, sex, shell, catch_lb, low, high, catch_millions, value_dollars]
    catch_by_month: [option, fleet, sex, month, catch_lb, daily_fishing_mortality, year, low,
      high, value_dollars]
    bushel_limits: [option, fleet, licence, from, to, trips, share_capped, kept_share, kept_low,
      kept_high, sex, basis]
    quotas: [option, fleet, sex, quota_lb, catch_lb, low, high, probability_reached, closes,
      closes_low, closes_high]
    savings: [fleet, sex, week, from, to, cost_lb, cost_lb_low, cost_lb_high, cost_dollars,
      cost_dollars_low, cost_dollars_high, females_gained_millions, females_change_percent,
      females_change_low, females_change_high, eggs_change_percent, eggs_change_low, eggs_change_high,
      next_year_eggs_change_percent, next_year_eggs_change_low, next_year_eggs_change_high,
      lb_per_female, dollars_per_female, dollars_per_billion_eggs]
    calendar: [option, fleet, sex, shell, opens, closes, mature, min_width_mm, max_width_mm,
      relative_effort]
    survey: [year, adult_females_millions, juveniles_millions, adult_males_millions, female_exploitation]
  charts: [tradeoff, females, changes, dollars_and_eggs, dollars, fleets, survey, months]
  report: [Summary, The cost next year, Who bears the cost]
management:
  fields: [answer, assumptions, warnings, provenance, year, interval_level, target_females_millions,
    threshold_females_millions, target_exploitation, threshold_exploitation]
  tables:
    tradeoffs: [procedure, operating_model, period, catch_million_lb, probability_below_threshold,
      adult_females_millions, is_unbeaten]
    performance: [procedure, operating_model, period, metric, mean, standard_error, low, high]
    differences: [procedure, operating_model, period, metric, mean, standard_error, low, high]
    tuning: [procedure, value, catch_million_lb, probability_below_threshold, is_chosen, field,
      worst_operating_model]
    steps: [procedure, operating_model, step, share_of_seasons, low, high]
    projections: [procedure, operating_model, year, quantity, mean, p05, p25, p50, p75, p95]
    kobe: [procedure, operating_model, year, females_over_target, exploitation_over_target,
      probability_below_threshold, probability_overfishing]
    runs: [procedure, operating_model, replicate, year, crabs_millions, recruits_millions, adult_females_millions,
      adult_males_millions, counted_females_millions, counted_juveniles_millions, sperm_per_female,
      fertilised_share, female_catch_asked_millions, female_catch_millions, female_exploitation,
      male_exploitation, catch_millions, catch_million_lb, recreational_catch_millions, natural_deaths_millions,
      females_millions, counted_males_millions, female_catch_allowed_millions, value_million_dollars,
      eggs, step]
    replicates: [procedure, operating_model, period, replicate, metric, value]
    operating_models: [operating_model, natural_mortality, molt_speed, recruitment_form, mean_juveniles_millions,
      first_juveniles_millions, mean_spawners_millions, warming_c_per_decade, mate_choice, sperm_needed_per_egg,
      male_effort]
    survey: [year, adult_females_millions, juveniles_millions, adult_males_millions, female_exploitation]
  charts: [tradeoff, decision_table, females, catch, kobe]
  report: [Tradeoffs]
reference-points:
  fields: [answer, assumptions, warnings, provenance, year, interval_level, target_females_millions,
    threshold_females_millions, target_exploitation, threshold_exploitation]
  tables:
    points: [name, effort_multiplier, female_exploitation, catch_million_lb, adult_females_millions,
      spawning_potential_ratio, exploitation_low, exploitation_high, catch_low, catch_high,
      females_low, females_high, spawning_potential_low, spawning_potential_high, effort_low,
      effort_high, probability_beyond_curve]
    curve: [effort_multiplier, female_exploitation, catch_million_lb, adult_females_millions,
      spawning_potential_ratio, exploitation_low, exploitation_high, catch_low, catch_high,
      females_low, females_high, spawning_potential_low, spawning_potential_high]
    msy_by_form: [recruitment_form, recruitment_elasticity, effort_multiplier, female_exploitation,
      catch_million_lb, adult_females_millions, spawning_potential_ratio, exploitation_low,
      exploitation_high, catch_low, catch_high, females_low, females_high, spawning_potential_low,
      spawning_potential_high, effort_low, effort_high, probability_beyond_curve]
  charts: [catch, points, spawning_potential, females, exploitation, msy_by_form]
  report: [Points, 'Greatest yield, by form of recruitment']
bay-fit:
  fields: [answer, assumptions, warnings, provenance, interval_level, is_settled, price_first_year,
    price_last_year]
  tables:
    parameters: [parameter, estimate, low, high, prior_median, chains_disagreement, description]
    fit: [period, quantity, fleet, month, observed, fitted, low, high]
    history: [year, quantity, observed, estimate, low, high, forecast, forecast_low, forecast_high]
    skill_scores: [quantity, first_year, last_year, forecasts, log_error, last_value_log_error,
      covered]
    months: [fleet, month, effort_share, catch_lb, dollars_per_lb]
    draws: [draw, molt_speed, female_maturity_width_mm, large_male_wait, male_weight_lb, female_weight_lb,
      juvenile_mortality, female_mortality, male_mortality, juvenile_catchability, female_catchability,
      male_catchability, maryland_share, sanctuary_share, migration_start_day, migration_days,
      maryland_male_fishing, maryland_female_fishing, virginia_male_fishing, virginia_female_fishing,
      peeler_fishing, migrating_catch_multiplier, autumn_catch_multiplier, juveniles_counted_millions,
      earlier_juveniles_counted_millions, juvenile_mortality_change, earlier_male_effort, earlier_maryland_female_effort,
      earlier_virginia_female_effort, dredge_fishing, juvenile_count_log_sd, male_count_log_sd,
      adult_count_log_sd, female_catch_log_sd, catch_log_sd, mortality_log_sd, recruitment_log_sd,
      recruitment_drift_log_sd, effort_drift_log_sd]
  charts: [history, months, means, facts, forecasts, parameters]
  report: [Skill scores, Parameters]
sperm-limitation:
  fields: [answer, assumptions, warnings, provenance, interval_level]
  tables:
    grid: [fishery, mate_choice, sperm_per_female, sperm_per_female_standard_error, change_percent,
      low, high, sperm_per_female_sd, matured_females, unmated_females, males_mated, mature_female_width_mm,
      eggs_per_female, eggs, sperm_per_egg, catch_males, catch_females, catch_lb, natural_deaths,
      survivors, operational_sex_ratio, mature_sex_ratio, mates_per_male, sperm_per_male]
    anova: [term, statistic, df, residual_df, p_value]
    tukey: [factor, first, second, estimate, low, high, p_value]
    regressions: [predictor, intercept, slope, low, high, r_squared, p_value]
    saturation: [metric, max_sperm, half_saturation]
  charts: [changes, sperm, mating, saturation, regressions]
  report: [Grid, Anova]
stage-dynamics:
  fields: [answer, assumptions, warnings, provenance, critical_fishing_rate, largest_yield,
    largest_yield_millions, largest_yield_fishing_rate, largest_yield_adults, max_feeding_rate]
  tables:
    equilibria: [juveniles, adults, catch, juveniles_millions, adults_millions, catch_millions,
      stable, eigenvalue_1, eigenvalue_2, eigenvalue_imaginary]
    trajectory: [year, fishing_rate, juveniles, adults, catch, juveniles_millions, adults_millions,
      catch_millions]
    yield_curve: [juveniles, adults, catch, juveniles_millions, adults_millions, catch_millions,
      fishing_rate]
  charts: [trajectory, phase_plane, yield_curve]
  report: [Equilibria]
stage-sweep:
  fields: [answer, assumptions, warnings, provenance, x_parameter, y_parameter]
  tables:
    folds: [x, y, juveniles, adults]
    extinction_boundaries: [x, y]
    grid: [x, y, positive_equilibria, stable_positive_equilibria, extinction_stable, bistable]
    equilibria: [x, y, stable, juveniles, adults, catch, juveniles_millions, adults_millions,
      catch_millions]
  charts: [bifurcation]
  report: [Extinction boundaries]
stock-recruit:
  fields: [answer, assumptions, warnings, provenance, recruitment, fishing, pair_count, catch_count]
  tables:
    fits: [form, converged, parameters, rss, aicc, delta_aicc, weight, r_squared, alpha, b]
    fishing_fits: [form, converged, parameters, rss, aicc, delta_aicc, weight, r_squared, rate,
      half_saturation]
    likelihood_ratio_tests: [relation, form, against, test, statistic, p_value]
    residuals: [relation, form, stock, fitted, year, observed, residual]
    curves: [relation, form, stock, fitted]
  charts: [recruitment, recruitment_residuals, fishing]
  report: [Fits, Fishing fits]
cohorts:
  fields: [answer, assumptions, warnings, provenance, may_share]
  tables:
    cohorts: [cohort, survival_to_maturity, replacement, last_catch_year]
    annual: [year, may_catch, august_catch, total_catch, may_spawners, august_spawners, may_forcing,
      august_forcing]
    monthly: [year, month, may_abundance, august_abundance, abundance, mean_age_months, may_catch,
      august_catch]
  charts: [catch, spawners, abundance]
  report: [Cohorts]
wind-index:
  fields: [answer, assumptions, warnings, provenance, longest_interval_hours, interval_level,
    forcing, typical_season]
  tables:
    annual: [year, days_observed, distance_km, days_north, days_past_threshold, days_into_octant,
      catch]
    monthly: [year, month, days_observed, distance_km, days_north, days_past_threshold, days_into_octant]
    typical_year: [month, days_observed, distance_km, days_north, days_past_threshold, days_into_octant]
    daily: [date, coverage, alongshore_km, net_drift_km, heading_deg]
    octants: [year, month, octant, heading_deg, distance_km]
    spectra: [series, period_years, amplitude, variance_share]
    correlations: [index, lag_years, pairs, correlation, low, high, p_value]
  charts: [indices, typical_year, octants, spectra, daily]
  report: [Annual, Typical year]
life-history:
  fields: [answer, assumptions, warnings, provenance, optimum]
  tables:
    instars: [instar, stage, size_mm, start_age_days, duration_days, survival, batches, eggs]
    surface: [first_mature_instar, penultimate_instar, lifetime_eggs]
    grid: [molt_survival, intermolt_survival_days, first_mature_instar, penultimate_instar,
      lifetime_eggs, lifetime_days, juvenile_days, lifetime_batches, precocity, molt_death_share,
      on_search_limit]
    settlement: [hatching_day, larval_days, settlement_day]
  charts: [fitness, life]
  report: [Instars]
juvenile-growth:
  fields: [answer, assumptions, warnings, provenance, interval_level, rows_used, rows_dropped,
    unused_columns]
  tables:
    not_fitted: [analysis, group, reason]
    instars: [instar, width_mm, degree_days]
    settlement: [row, width_mm, count, instar, settlement_date, earliest_date, latest_date]
    recruitment: [date, fishery, with_mortality, share, low, high]
    sizes: [date, width_mm, crabs, survivors]
  charts: [legal_share, settlement, projected_sizes, instars]
  report: [Instars]
growth-curve:
  fields: [answer, assumptions, warnings, provenance, interval_level, rows_used, rows_dropped,
    unused_columns]
  tables:
    not_fitted: [analysis, group, reason]
    parameters: [group, parameter, estimate, low, high]
    tests: [test, term, statistic, df, residual_df, p_value]
    curve: [group, age_years, parameter, estimate, low, high]
    growth_rates: [group, age_years, parameter, estimate, low, high]
    legal_ages: [group, fishery, width_mm, estimate, low, high]
    ages_at_width: [group, width_mm, youngest_years, oldest_years, low, high]
    points: [group, age_years, width_mm]
  charts: [growth, growth_rates, legal_ages]
  report: [Parameters, Tests, Legal ages]
size-modes:
  fields: [answer, assumptions, warnings, provenance, interval_level, rows_used, rows_dropped,
    unused_columns]
  tables:
    not_fitted: [analysis, group, reason]
    modes: [date, mean_mm, low, high, sd_mm, sd_low, sd_high, share, share_low, share_high,
      crabs, separate, cohort]
    fits: [date, crabs, modes, chi_squared, df, p_value]
    growth_rates: [cohort, first_date, last_date, parameter, estimate, low, high]
    recruitment: [cohort, fishery, date, low, high, note]
    parameters: [group, parameter, estimate, low, high]
    histogram: [date, width_mm, crabs, expected]
  charts: [samples, modal_progression]
  report: [Modes, Growth rates, Recruitment]
lipofuscin-age:
  fields: [answer, assumptions, warnings, provenance, interval_level, rows_used, rows_dropped,
    unused_columns]
  tables:
    not_fitted: [analysis, group, reason]
    ages: [row, id, group, lipofuscin_index, age_years, low, high, age_class, width_mm, fishery,
      width_age_youngest_years, width_age_oldest_years, width_age_low, width_age_high]
    age_classes: [group, fishery, age_class, crabs, share, low, high]
    errors: [method, age_class, crabs, estimate, low, high]
    parameters: [group, parameter, estimate, low, high]
    calibration_line: [age_years, lipofuscin_index, low, high]
  charts: [age_classes, ages, width_at_age, errors]
  report: [Age classes, Errors, Parameters]
size-structure:
  fields: [answer, assumptions, warnings, provenance, interval_level, rows_used, rows_dropped,
    unused_columns]
  tables:
    not_fitted: [analysis, group, reason]
    histogram: [site, stage, sex, width_mm, crabs]
    sex_ratios: [site, stage, females, males, female_share, low, high, chi_squared, p_value]
    sex_ratio_tests: [site, chi_squared, df, p_value]
    comparison_tests: [stage, term, sum_of_squares, statistic, df, residual_df, p_value]
    comparison_cells: [stage, first_factor, second_factor, crabs, estimate, low, high]
  charts: [sizes, sex_ratios, comparison]
  report: [Sex ratio tests, Sex ratios, Comparison tests]
size-regression:
  fields: [answer, assumptions, warnings, provenance, interval_level, rows_used, rows_dropped,
    unused_columns, equation]
  tables:
    not_fitted: [analysis, group, reason]
    coefficients: [group, segment, term, estimate, low, high, p_value]
    breakpoints: [group, number, estimate, low, high]
    fits: [group, breakpoints, chosen, points, r_squared, rss, bic, runs_z, runs_p_value]
    tests: [test, term, statistic, df, residual_df, p_value]
    means: [group, parameter, estimate, low, high]
    breakpoint_profile: [group, x, rss]
    curve: [group, segment, x, estimate, low, high]
    points: [group, x, y, residual]
    intermolts: [row, first_molt, second_molt, intermolt_days, mean_temperature_c]
  charts: [regression, residuals]
  report: [Coefficients, Fits]
reproductive-investment:
  fields: [answer, assumptions, warnings, provenance, interval_level, rows_used, rows_dropped,
    unused_columns]
  tables:
    not_fitted: [analysis, group, reason]
    estimates: [group, parameter, estimate, low, high]
    eggs: [row, group, egg_volume_mm3, egg_number, low, high]
    energy: [row, group, tissue, energy_j, share, low, high]
    oxygen: [group, temperature_c, females, estimate, low, high, fitted]
  charts: [energy, eggs, oxygen]
  report: [Estimates, Oxygen]
sperm-counts:
  fields: [answer, assumptions, warnings, provenance, interval_level, rows_used, rows_dropped,
    unused_columns]
  tables:
    not_fitted: [analysis, group, reason]
    counts: [river, basis, females, mean, low, high, median, sd, minimum, maximum]
    tests: [test, term, statistic, df, residual_df, p_value]
    river_comparisons: [first, second, ratio, low, high, t, p_value]
    coefficients: [regression, term, estimate, low, high]
    sperm_per_egg: [basis, sperm, broods, broods_from, eggs, sperm_per_egg, low, high, minimum,
      maximum]
    females: [row, river, sperm_count, fullness, corrected_count, sex_ratio]
  charts: [rivers, sex_ratio, sperm_per_egg]
  report: [Counts, Tests, Sperm per egg]
