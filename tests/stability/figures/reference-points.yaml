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
  points.effort_multiplier: 1.5994
  points.female_exploitation: 0.2303965
  points.catch_million_lb: 59.61865
  points.adult_females_millions: 145.5377
  points.spawning_potential_ratio: 0.3720856
  points.exploitation_low: 0.1744848
  points.exploitation_high: 0.2687432
  points.catch_low: 50.97767
  points.catch_high: 71.51129
  points.females_low: 118.882
  points.females_high: 178.5893
  points.spawning_potential_low: 0.3322756
  points.spawning_potential_high: 0.4005566
  points.effort_low: 1.202778
  points.effort_high: 2.078056
  points.probability_beyond_curve: 0.0
  curve (rows): 15.0
  curve.effort_multiplier: 3.05
  curve.female_exploitation: 0.2517012
  curve.catch_million_lb: 40.28964
  curve.adult_females_millions: 125.7401
  curve.spawning_potential_ratio: 0.3717329
  curve.exploitation_low: 0.175224
  curve.exploitation_high: 0.3198931
  curve.catch_low: 28.93037
  curve.catch_high: 53.97009
  curve.females_low: 102.5207
  curve.females_high: 151.8639
  curve.spawning_potential_low: 0.3087176
  curve.spawning_potential_high: 0.4191531
  msy_by_form (rows): 5.0
  msy_by_form.recruitment_elasticity: 0.22
  msy_by_form.effort_multiplier: 3.141006
  msy_by_form.female_exploitation: 0.2643739
  msy_by_form.catch_million_lb: 64.58783
  msy_by_form.adult_females_millions: 141.9539
  msy_by_form.spawning_potential_ratio: 0.3230033
  msy_by_form.exploitation_low: 0.2151139
  msy_by_form.exploitation_high: 0.3074971
  msy_by_form.catch_low: 55.1584
  msy_by_form.catch_high: 80.53169
  msy_by_form.females_low: 115.7601
  msy_by_form.females_high: 172.586
  msy_by_form.spawning_potential_low: 0.2651882
  msy_by_form.spawning_potential_high: 0.3508457
  msy_by_form.effort_low: 2.158674
  msy_by_form.effort_high: 3.816846
  msy_by_form.probability_beyond_curve: 0.1
