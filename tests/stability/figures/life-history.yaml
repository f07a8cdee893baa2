engine_version: '1'
request: {seed: 1}
figures:
  instars (rows): 26.0
  instars.instar: 13.5
  instars.size_mm: 113.0174
  instars.start_age_days: 834.4716
  instars.duration_days: 112.5574
  instars.survival: 0.2862093
  instars.batches: 0.7692308
  instars.eggs: 123926.7
  surface (rows): 1275.0
  surface.first_mature_instar: 18.33333
  surface.penultimate_instar: 33.66667
  surface.lifetime_eggs: 1607425.0
