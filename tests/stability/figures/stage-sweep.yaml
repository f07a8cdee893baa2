engine_version: '1'
request: {seed: 1}
figures:
  extinction_boundaries (rows): 1.0
  extinction_boundaries.x: 11.98641
  grid (rows): 100.0
  grid.x: 7.5
  grid.positive_equilibria: 0.8
  grid.stable_positive_equilibria: 0.8
  grid.extinction_stable: 0.2
  grid.bistable: 0.0
  equilibria (rows): 180.0
  equilibria.x: 6.826599
  equilibria.stable: 0.5555556
  equilibria.juveniles: 19.04969
  equilibria.adults: 4.512441
  equilibria.catch: 16.70297
  equilibria.juveniles_millions: 186.9156
  equilibria.adults_millions: 44.27607
  equilibria.catch_millions: 163.8895
