"""Any stock in expected numbers: millions of crabs by place, sex, width and maturity.

`year.advance` takes a stock through one year, a day at a time, and `twin` does the same in plain
numpy, to be read first. The fit, the outlook, the closed loop and the reference points all call it.
Nothing in it is random, so a catch is smooth in effort.

Most arrays here have a first axis of runs. A run is one possible stock, such as one draw of the
fit, and no run affects another.

`grid`, `parameters` and `fishing` need only numpy, and the API process imports them.
"""
