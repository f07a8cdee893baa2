engine_version: '1'
request: {seed: 1}
figures:
  may_share: 0.4999815
  cohorts (rows): 2.0
  cohorts.survival_to_maturity: 1.0e-06
  cohorts.replacement: 0.95
  cohorts.last_catch_year: 100.0
  annual (rows): 100.0
  annual.year: 50.5
  annual.may_catch: 12764670.0
  annual.august_catch: 12717480.0
  annual.total_catch: 25482150.0
  annual.may_spawners: 10000000.0
  annual.august_spawners: 10000000.0
  annual.may_forcing: 1.0
  annual.august_forcing: 1.0
  monthly (rows): 1200.0
  monthly.year: 50.5
  monthly.month: 6.5
  monthly.may_abundance: 10322840.0
  monthly.august_abundance: 4935971.0
  monthly.abundance: 15258810.0
  monthly.may_catch: 1063722.0
  monthly.august_catch: 1059790.0
  monthly.mean_age_months: 21.15085
