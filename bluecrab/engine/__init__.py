"""The population engine, which follows individual crabs as Rains (2014) does.

A `Stock` holds the crabs, a `Season` holds one year's temperatures and fishing, and a `Tally`
counts what happened. `year.advance(stock, season, key)` takes every crab through the year and
returns the tally. `twin.advance` does the same a day at a time in plain numpy. Read it first: its
docstring gives the order of a day.

`season` and `tally` need only numpy. The other modules load numba, which is slow to import.
"""
