engine_version: '2'
request: {seed: 1, replicates: 4}
figures:
  year: 2026.0
  interval_level: 0.9
  target_females_millions: 196.0
  threshold_females_millions: 72.5
  target_exploitation: 0.28
  threshold_exploitation: 0.37
  points (rows): 4.0
  points.effort_multiplier: 1.563945
  points.female_exploitation: 0.1950712
  points.catch_million_lb: 60.43595
  points.adult_females_millions: 155.7967
  points.spawning_potential_ratio: 0.3656303
  points.exploitation_low: 0.1627145
  points.exploitation_high: 0.2460741
  points.catch_low: 49.55425
  points.catch_high: 80.52644
  points.females_low: 130.3621
  points.females_high: 188.7652
  points.spawning_potential_low: 0.3284533
  points.spawning_potential_high: 0.3958621
  points.effort_low: 1.105079
  points.effort_high: 2.205456
  points.probability_beyond_curve: 0.0
  curve (rows): 15.0
  curve.effort_multiplier: 3.05
  curve.female_exploitation: 0.2162971
  curve.catch_million_lb: 42.47086
  curve.adult_females_millions: 136.4166
  curve.spawning_potential_ratio: 0.3631443
  curve.exploitation_low: 0.1897083
  curve.exploitation_high: 0.2435583
  curve.catch_low: 26.53655
  curve.catch_high: 63.39005
  curve.females_low: 98.75709
  curve.females_high: 190.024
  curve.spawning_potential_low: 0.2901315
  curve.spawning_potential_high: 0.4298402
  msy_by_form (rows): 5.0
  msy_by_form.recruitment_elasticity: 0.22
  msy_by_form.effort_multiplier: 2.729006
  msy_by_form.female_exploitation: 0.2214097
  msy_by_form.catch_million_lb: 63.60721
  msy_by_form.adult_females_millions: 150.0829
  msy_by_form.spawning_potential_ratio: 0.3224403
  msy_by_form.exploitation_low: 0.1888978
  msy_by_form.exploitation_high: 0.3076231
  msy_by_form.catch_low: 53.39641
  msy_by_form.catch_high: 92.41043
  msy_by_form.females_low: 129.1262
  msy_by_form.females_high: 165.8479
  msy_by_form.spawning_potential_low: 0.2655409
  msy_by_form.spawning_potential_high: 0.3367205
  msy_by_form.effort_low: 1.695901
  msy_by_form.effort_high: 3.978006
  msy_by_form.probability_beyond_curve: 0.05
