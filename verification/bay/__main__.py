"""Prints the tables of every check of the Bay, or of those named."""

import sys

from verification.bay import errors, hindcast, intervals, record
from verification.choosing import chosen

if __name__ == "__main__":
    for module in chosen((record, hindcast, errors, intervals), sys.argv[1:]):
        for line in module.report():
            print(line, flush=True)
        print()
