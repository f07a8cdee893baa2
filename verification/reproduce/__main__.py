"""Prints the table of docs/reproduction.md, for every work or for the modules named."""

import dataclasses
import sys

from verification.choosing import chosen
from verification.reproduce import (
    bryant_field,
    bryant_life_history,
    hester,
    puckett,
    rains,
    rains_counts,
    xu,
)

MODULES = (bryant_field, bryant_life_history, hester, puckett, rains, rains_counts, xu)


def main(names: list[str]) -> None:
    modules = chosen(MODULES, names)
    print("| source | quantity | published | ours | reason for any difference |")
    print("|---|---|---|---|---|")
    for module in modules:
        for comparison in module.compare():
            print("| " + " | ".join(dataclasses.astuple(comparison)) + " |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
