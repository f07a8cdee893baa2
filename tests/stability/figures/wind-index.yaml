engine_version: '2'
request: {seed: 1}
figures:
  longest_interval_hours: 6.0
  interval_level: 0.95
  annual (rows): 31.0
  annual.year: 1967.0
  annual.days_observed: 92.0
  annual.distance_km: 165.7868
  annual.days_north: 63.16129
  annual.days_past_threshold: 58.22581
  annual.days_into_octant: 21.3871
  monthly (rows): 372.0
  monthly.year: 1967.0
  monthly.month: 6.5
  monthly.days_observed: 30.43817
  monthly.distance_km: 53.56439
  monthly.days_north: 15.26344
  monthly.days_past_threshold: 13.63978
  monthly.days_into_octant: 4.319892
  typical_year (rows): 12.0
  typical_year.month: 6.5
  typical_year.days_observed: 943.5833
  typical_year.distance_km: 52.22026
  typical_year.days_north: 15.26344
  typical_year.days_past_threshold: 13.63978
  typical_year.days_into_octant: 4.319892
  daily (rows): 11323.0
  daily.coverage: 1.0
  daily.alongshore_km: 3.182856
  daily.net_drift_km: 4.716632
  daily.heading_deg: 155.4647
  octants (rows): 744.0
  octants.year: 1967.0
  octants.month: 8.0
  octants.heading_deg: 157.5
  octants.distance_km: 17.78765
  spectra (rows): 60.0
  spectra.period_years: 6.857673
  spectra.amplitude: 5.252967
  spectra.variance_share: 0.06666667
