engine_version: '3'
request:
  seed: 1
  model: population
  request: {replicates: 1, males: 0, females: 300}
  parameters:
  - {path: biology.natural_mortality, low: 0.6, high: 1.2}
  - {path: biology.molt_speed, low: 1.0, high: 1.5}
  - {path: 'scenarios[0].female_effort', low: 0.5, high: 2}
  output:
    table: summary
    column: mean
    where: {metric: matured_females}
  samples: 16
figures:
  interval_level: 0.95
  runs: 80.0
  undefined_runs: 0.0
  output_mean: 100.3875
  output_sd: 23.92313
  indices (rows): 6.0
  indices.estimate of biology.natural_mortality: 0.6194934
  indices.low: 0.07802815
  indices.high: 0.5761575
  indices.estimate of biology.molt_speed: 0.2262166
  indices.estimate of scenarios[0].female_effort: 0.01217378
  samples (rows): 48.0
  samples.sample: 8.5
  samples.value of biology.natural_mortality: 0.9010986
  samples.output: 99.9375
  samples.value of biology.molt_speed: 1.25
  samples.value of scenarios[0].female_effort: 1.250002
