"""The Bay in expected numbers: millions of crabs by place, sex, width and maturity.

`year.advance` takes the Bay through one year, a day at a time. The fit, the outlook, the closed
loop and the reference points all call it. Nothing in it is random, so a catch is smooth in effort.
`twin` is the same year in plain numpy, and is the file to read first.

Most arrays here have a first axis of runs. A run is one possible Bay, such as one draw of the fit,
and no run affects another.

`grid`, `parameters` and `fishing` need only numpy, and the API process imports them.
"""
