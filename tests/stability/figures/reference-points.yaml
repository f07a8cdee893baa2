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
  points.effort_multiplier: 1.266108
  points.female_exploitation: 0.1830065
  points.catch_million_lb: 63.10665
  points.adult_females_millions: 174.4302
  points.spawning_potential_ratio: 0.333574
  points.exploitation_low: 0.163128
  points.exploitation_high: 0.2158451
  points.catch_low: 52.83875
  points.catch_high: 74.71316
  points.females_low: 132.2298
  points.females_high: 228.844
  points.spawning_potential_low: 0.3048079
  points.spawning_potential_high: 0.3601369
  points.effort_low: 1.007105
  points.effort_high: 1.646301
  points.probability_beyond_curve: 0.0
  curve (rows): 15.0
  curve.effort_multiplier: 3.05
  curve.female_exploitation: 0.2180971
  curve.catch_million_lb: 42.94034
  curve.adult_females_millions: 143.1967
  curve.spawning_potential_ratio: 0.3073253
  curve.exploitation_low: 0.1955109
  curve.exploitation_high: 0.2448567
  curve.catch_low: 29.59457
  curve.catch_high: 58.28764
  curve.females_low: 96.59826
  curve.females_high: 199.0403
  curve.spawning_potential_low: 0.2609183
  curve.spawning_potential_high: 0.3614471
  msy_by_form (rows): 5.0
  msy_by_form.recruitment_elasticity: 0.22
  msy_by_form.effort_multiplier: 2.292121
  msy_by_form.female_exploitation: 0.2187478
  msy_by_form.catch_million_lb: 67.82166
  msy_by_form.adult_females_millions: 160.4558
  msy_by_form.spawning_potential_ratio: 0.263192
  msy_by_form.exploitation_low: 0.1914166
  msy_by_form.exploitation_high: 0.270125
  msy_by_form.catch_low: 57.53928
  msy_by_form.catch_high: 85.00714
  msy_by_form.females_low: 127.3978
  msy_by_form.females_high: 192.2858
  msy_by_form.spawning_potential_low: 0.2037527
  msy_by_form.spawning_potential_high: 0.2804477
  msy_by_form.effort_low: 1.722035
  msy_by_form.effort_high: 3.474382
  msy_by_form.probability_beyond_curve: 0.05
