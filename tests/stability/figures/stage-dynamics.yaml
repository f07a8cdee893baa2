engine_version: '1'
request: {seed: 1}
figures:
  critical_fishing_rate: 11.98641
  largest_yield: 49.95873
  largest_yield_millions: 490.1951
  largest_yield_fishing_rate: 6.343742
  largest_yield_adults: 7.875279
  equilibria (rows): 2.0
  equilibria.juveniles: 15.29336
  equilibria.adults: 13.96127
  equilibria.catch: 4.104614
  equilibria.juveniles_millions: 150.0584
  equilibria.adults_millions: 136.988
  equilibria.catch_millions: 40.27448
  equilibria.stable: 0.5
  equilibria.eigenvalue_1: 2.909596
  equilibria.eigenvalue_2: 4.801596
  equilibria.eigenvalue_imaginary: 0.7127741
  trajectory (rows): 601.0
  trajectory.year: 25.0
  trajectory.fishing_rate: 0.294
  trajectory.juveniles: 30.70467
  trajectory.adults: 27.75487
  trajectory.catch: 8.159931
  trajectory.juveniles_millions: 301.2742
  trajectory.adults_millions: 272.3308
  trajectory.catch_millions: 80.06524
  yield_curve (rows): 200.0
  yield_curve.juveniles: 38.53345
  yield_curve.adults: 16.36306
  yield_curve.catch: 27.27471
  yield_curve.juveniles_millions: 378.0902
  yield_curve.adults_millions: 160.5544
  yield_curve.catch_millions: 267.6194
  yield_curve.fishing_rate: 3.672256
