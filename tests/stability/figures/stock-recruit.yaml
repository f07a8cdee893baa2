engine_version: '1'
request: {seed: 1}
figures:
  pair_count: 28.0
  catch_count: 19.0
  fits (rows): 6.0
  fits.converged: 1.0
  fits.parameters: 2.666667
  fits.rss: 115244.9
  fits.aicc: 317.9611
  fits.delta_aicc: 2.955185
  fits.weight: 0.1666667
  fits.r_squared: 0.1513059
  fits.alpha: 59.54967
  fits.b: 0.3152477
  fishing_fits (rows): 2.0
  fishing_fits.converged: 1.0
  fishing_fits.parameters: 2.5
  fishing_fits.rss: 102.9067
  fishing_fits.aicc: 92.1562
  fishing_fits.delta_aicc: 0.2427147
  fishing_fits.weight: 0.5
  fishing_fits.r_squared: 0.5226622
  fishing_fits.rate: 19.53984
  fishing_fits.half_saturation: 80.51382
  likelihood_ratio_tests (rows): 9.0
  likelihood_ratio_tests.statistic: 8.168283
  likelihood_ratio_tests.p_value: 0.1311337
  residuals (rows): 206.0
  residuals.stock: 9.277205
  residuals.fitted: 94.56257
  residuals.year: 2002.67
  residuals.observed: 97.70666
  residuals.residual: 40.80166
  curves (rows): 808.0
  curves.stock: 10.48269
  curves.fitted: 83.87406
