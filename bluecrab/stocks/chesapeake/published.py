"""Published figures on the Bay's commercial catch, which stand in where no landings are given.

The monthly figures are means over the main stem's records of Maryland DNR and the Virginia Marine
Resources Commission, as gathered by Hardison et al. They are under half of the catch and have no
sex, and probably overstate Maryland's October and Virginia's April, so they serve for shape only.
Virginia's pounds of March 2014 and 2015 were withheld, and count as none: few trips were made.
Maryland's share of the pounds is from NOAA's yearly landings. Rows are by place, and columns are
the months from January.
"""

from bluecrab.stocks.built_in import CatchPattern

WITH_THE_DREDGE = CatchPattern(
    first_year=2002,
    last_year=2007,
    share_of_pounds=(0.552, 0.448),
    percent_of_catch=(
        (0, 0, 0, 1.65, 5.07, 11.17, 14.18, 13.79, 13.77, 28.83, 11.17, 0.37),
        (6.02, 4.04, 2.21, 13.29, 10.7, 9.39, 12.1, 9.46, 6.69, 9.75, 5.52, 10.82),
    ),
    percent_of_effort=(
        (0, 0, 0, 2.13, 9.24, 16.29, 19.43, 18.95, 15.24, 12.78, 5.56, 0.39),
        (3.27, 2.64, 2.02, 10.45, 14.51, 13.94, 15.66, 14.27, 9.21, 6.43, 3.95, 3.64),
    ),
)
SINCE_THE_DREDGE = CatchPattern(
    first_year=2009,
    last_year=2016,
    share_of_pounds=(0.567, 0.433),
    percent_of_catch=(
        (0, 0, 0, 2.33, 8.1, 12.1, 15.29, 14.6, 15.71, 24.45, 7.23, 0.19),
        (0.08, 0.09, 3.3, 17.6, 15.31, 13.65, 14.81, 11.82, 8.73, 9.82, 4.59, 0.19),
    ),
    percent_of_effort=(
        (0, 0, 0, 2.31, 10.14, 16.39, 19.74, 18.63, 15.62, 12.87, 4.11, 0.2),
        (0.04, 0.01, 2.35, 12.76, 15.86, 15.61, 17.08, 15.34, 10.36, 7.07, 3.31, 0.21),
    ),
)

# Dollars over pounds in 2009-2016, as paid, with both sexes together. Maryland's closed months take
# the nearest open month's. Virginia's January and February are the dredge's of 2002-2007, raised by
# a third, as its other prices were.
DOLLARS_PER_LB = (
    (1.28, 1.63, 1.63, 1.63, 2.06, 1.7, 1.6, 1.4, 1.14, 0.89, 0.91, 1.28),
    (0.79, 0.81, 1.22, 1.06, 1.15, 1.06, 1.05, 0.98, 0.9, 0.69, 0.79, 0.73),
)
