engine_version: '2'
request: {seed: 1}
figures:
  pair_count: 28.0
  catch_count: 19.0
  fits (rows): 6.0
  fits.converged: 1.0
  fits.parameters: 2.666667
  fits.rss: 115501.2
  fits.aicc: 318.0288
  fits.delta_aicc: 2.948941
  fits.weight: 0.1666667
  fits.r_squared: 0.1511057
  fits.alpha: 59.13334
  fits.b: 0.3096834
  fishing_fits (rows): 2.0
  fishing_fits.converged: 1.0
  fishing_fits.parameters: 2.5
  fishing_fits.rss: 102.8949
  fishing_fits.aicc: 92.15409
  fishing_fits.delta_aicc: 0.243754
  fishing_fits.weight: 0.5
  fishing_fits.r_squared: 0.5230516
  fishing_fits.rate: 19.55892
  fishing_fits.half_saturation: 80.61608
  likelihood_ratio_tests (rows): 9.0
  likelihood_ratio_tests.statistic: 8.15563
  likelihood_ratio_tests.p_value: 0.1291057
  residuals (rows): 206.0
  residuals.stock: 9.277003
  residuals.fitted: 94.65593
  residuals.year: 2002.67
  residuals.observed: 97.79006
  residuals.residual: 40.90993
  curves (rows): 808.0
  curves.stock: 10.48269
  curves.fitted: 83.98158
