"""The population engine: arrays in, arrays out.

`year.advance(stock, season, key)` takes every crab through one calendar year and returns its
`Tally`. `twin.advance` does the same a day at a time, and is the statement of the model to read
first. `season` and `tally` need only numpy; the other modules load numba.
"""
