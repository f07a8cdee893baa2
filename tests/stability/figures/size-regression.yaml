engine_version: '1'
request:
  seed: 1
  x: premolt_mm
  y: postmolt_mm
  method: geometric-mean
  data:
    rows:
    - {premolt_mm: 44.2, postmolt_mm: 54.1}
    - {premolt_mm: 46.7, postmolt_mm: 59.1}
    - {premolt_mm: 93.1, postmolt_mm: 116.5}
    - {premolt_mm: 28.2, postmolt_mm: 37.0}
    - {premolt_mm: 74.7, postmolt_mm: 93.8}
    - {premolt_mm: 84.5, postmolt_mm: 106.3}
    - {premolt_mm: 35.4, postmolt_mm: 46.1}
    - {premolt_mm: 22.5, postmolt_mm: 31.3}
    - {premolt_mm: 45.9, postmolt_mm: 54.8}
    - {premolt_mm: 79.2, postmolt_mm: 98.4}
    - {premolt_mm: 72.1, postmolt_mm: 88.4}
    - {premolt_mm: 33.5, postmolt_mm: 43.4}
    - {premolt_mm: 58.2, postmolt_mm: 75.7}
    - {premolt_mm: 80.7, postmolt_mm: 99.5}
    - {premolt_mm: 58.0, postmolt_mm: 73.7}
    - {premolt_mm: 75.7, postmolt_mm: 95.9}
    - {premolt_mm: 106.2, postmolt_mm: 136.3}
    - {premolt_mm: 83.2, postmolt_mm: 102.0}
    - {premolt_mm: 55.6, postmolt_mm: 70.1}
    - {premolt_mm: 37.3, postmolt_mm: 45.5}
    - {premolt_mm: 50.9, postmolt_mm: 63.4}
    - {premolt_mm: 65.3, postmolt_mm: 83.1}
    - {premolt_mm: 101.1, postmolt_mm: 124.8}
    - {premolt_mm: 89.7, postmolt_mm: 112.8}
    - {premolt_mm: 47.9, postmolt_mm: 59.4}
    - {premolt_mm: 103.0, postmolt_mm: 129.8}
    - {premolt_mm: 61.5, postmolt_mm: 77.2}
    - {premolt_mm: 82.6, postmolt_mm: 105.4}
    - {premolt_mm: 30.8, postmolt_mm: 37.4}
    - {premolt_mm: 28.6, postmolt_mm: 38.8}
    - {premolt_mm: 39.6, postmolt_mm: 46.6}
    - {premolt_mm: 98.9, postmolt_mm: 125.0}
    - {premolt_mm: 81.3, postmolt_mm: 100.6}
    - {premolt_mm: 95.6, postmolt_mm: 120.0}
    - {premolt_mm: 77.8, postmolt_mm: 97.7}
    - {premolt_mm: 56.6, postmolt_mm: 70.8}
    - {premolt_mm: 66.1, postmolt_mm: 83.8}
    - {premolt_mm: 72.7, postmolt_mm: 93.0}
    - {premolt_mm: 96.9, postmolt_mm: 122.8}
    - {premolt_mm: 58.6, postmolt_mm: 74.6}
    - {premolt_mm: 98.7, postmolt_mm: 123.7}
    - {premolt_mm: 75.0, postmolt_mm: 93.3}
    - {premolt_mm: 95.0, postmolt_mm: 118.1}
    - {premolt_mm: 65.7, postmolt_mm: 78.8}
    - {premolt_mm: 83.0, postmolt_mm: 104.0}
    - {premolt_mm: 53.0, postmolt_mm: 63.3}
    - {premolt_mm: 67.4, postmolt_mm: 83.8}
    - {premolt_mm: 39.0, postmolt_mm: 51.1}
    - {premolt_mm: 30.9, postmolt_mm: 37.9}
    - {premolt_mm: 22.4, postmolt_mm: 30.4}
    - {premolt_mm: 84.1, postmolt_mm: 102.9}
    - {premolt_mm: 60.1, postmolt_mm: 77.1}
    - {premolt_mm: 101.2, postmolt_mm: 126.4}
    - {premolt_mm: 93.2, postmolt_mm: 117.9}
    - {premolt_mm: 55.6, postmolt_mm: 70.1}
    - {premolt_mm: 107.5, postmolt_mm: 135.1}
    - {premolt_mm: 72.3, postmolt_mm: 89.4}
    - {premolt_mm: 90.6, postmolt_mm: 111.4}
    - {premolt_mm: 57.4, postmolt_mm: 69.7}
    - {premolt_mm: 37.7, postmolt_mm: 49.1}
figures:
  interval_level: 0.95
  rows_used: 60.0
  rows_dropped: 0.0
  coefficients (rows): 2.0
  coefficients.segment: 1.0
  coefficients.estimate: 0.8968147
  coefficients.low: 0.9770201
  coefficients.high: 1.542902
  coefficients.p_value: 7.738997e-75
  fits (rows): 1.0
  fits.breakpoints: 0.0
  fits.chosen: 1.0
  fits.points: 60.0
  fits.r_squared: 0.9969921
  fits.rss: 158.7944
  fits.bic: 66.58464
  fits.runs_z: 0.6887537
  fits.runs_p_value: 0.2454891
  means (rows): 1.0
  means.estimate of postmolt_mm: 83.80667
  means.low: 76.08225
  means.high: 91.53109
  curve (rows): 25.0
  curve.segment: 1.0
  curve.x: 64.95
  curve.estimate: 81.45644
  curve.low: 80.84575
  curve.high: 82.06713
  points (rows): 60.0
  points.x: 66.83667
  points.y: 83.80667
  points.residual: 1.340402
