"""Prints the figures of every benchmark, or of those named.

With `--check`, it also fails if a figure is outside the bounds that its benchmark gives.
"""

import sys

from benchmarks import (
    assessment,
    charts,
    cohorts,
    engine,
    field,
    fit,
    flood,
    life_history,
    management,
    outlook,
    pieces,
    readers,
    review,
    service,
    stages,
    trips,
    wind,
)
from verification.choosing import chosen

MODULES = (
    assessment,
    charts,
    cohorts,
    engine,
    field,
    fit,
    flood,
    life_history,
    management,
    outlook,
    pieces,
    readers,
    review,
    service,
    stages,
    trips,
    wind,
)


def main(arguments: list[str]) -> None:
    modules = chosen(MODULES, [each for each in arguments if each != "--check"])
    faults = []
    print("| measure | value |\n|---|---|")
    for module in modules:
        for figure in module.measure():
            print(f"| {figure.name} | {figure.text} |", flush=True)
            if figure.fault:
                faults.append(figure.fault)
    if faults and "--check" in arguments:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main(sys.argv[1:])
