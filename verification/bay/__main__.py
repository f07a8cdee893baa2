"""Prints the tables of every check of the fitted stock, or of those named."""

import sys

from verification.bay import (
    assumptions,
    hindcast,
    intervals,
    past_alone,
    rebuilding,
    record,
    review,
)
from verification.choosing import chosen

if __name__ == "__main__":
    for module in chosen(
        (record, past_alone, hindcast, assumptions, intervals, review, rebuilding), sys.argv[1:]
    ):
        for line in module.report():
            print(line, flush=True)
        print()
