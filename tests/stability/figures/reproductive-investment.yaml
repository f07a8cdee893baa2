engine_version: '1'
request: {seed: 1}
figures:
  interval_level: 0.95
  rows_used: 36.0
  rows_dropped: 0.0
  estimates (rows): 8.0
  estimates.estimate of egg_number: 1817.019
  estimates.low: 210.9346
  estimates.high: 267.2689
  estimates.estimate of egg_volume_mm3: 0.06707354
  estimates.estimate of share_in_soma: 0.691993
  estimates.estimate of share_in_ovaries: 0.05338533
  estimates.estimate of share_in_eggs: 0.2546217
  estimates.estimate of oxygen_ul_per_hour_g: 74.59965
  estimates.estimate of oxygen_ul_per_hour_g_per_c: 4.860235
  estimates.estimate of q10: 1.928793
  eggs (rows): 36.0
  eggs.row: 18.5
  eggs.egg_volume_mm3: 0.06707354
  eggs.egg_number: 1817.019
  eggs.low: 1506.989
  eggs.high: 2190.831
  energy (rows): 108.0
  energy.row: 18.5
  energy.energy_j: 2292.542
  energy.share: 0.3333333
  energy.low: 0.2989925
  energy.high: 0.3684421
  oxygen (rows): 3.0
  oxygen.temperature_c: 10.5
  oxygen.females: 12.0
  oxygen.estimate: 74.59965
  oxygen.low: 70.33714
  oxygen.high: 79.13719
  oxygen.fitted: 74.28984
