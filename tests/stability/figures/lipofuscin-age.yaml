engine_version: '1'
request: {seed: 1}
figures:
  interval_level: 0.95
  rows_used: 100.0
  rows_dropped: 0.0
  ages (rows): 100.0
  ages.row: 50.5
  ages.lipofuscin_index: 0.221452
  ages.age_years: 1.123173
  ages.low: 0.6178268
  ages.high: 1.72302
  ages.width_mm: 127.41
  ages.width_age_youngest_years: 1.093296
  ages.width_age_oldest_years: 1.117565
  ages.width_age_low: 0.6956644
  ages.width_age_high: 1.331586
  age_classes (rows): 12.0
  age_classes.crabs: 16.66667
  age_classes.share: 0.3333333
  age_classes.low: 0.2355531
  age_classes.high: 0.4624459
  errors (rows): 8.0
  errors.crabs: 48.75
  errors.estimate: 0.253781
  errors.low: 0.182485
  errors.high: 0.3614991
  parameters (rows): 2.0
  parameters.estimate of slope: 1.74
  parameters.low: 2.760401
  parameters.high: 2.799599
  parameters.estimate of intercept: 3.82
  calibration_line (rows): 51.0
  calibration_line.age_years: 0.92
  calibration_line.lipofuscin_index: 0.1638296
  calibration_line.low: 0.05633098
  calibration_line.high: 0.4765023
