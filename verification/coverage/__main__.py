"""Prints how often 95% intervals hold the truth, for every module or for those named."""

import sys

from verification.choosing import chosen
from verification.coverage import growth, reproduction, sizes

MODULES = (growth, reproduction, sizes)


def main(names: list[str]) -> None:
    modules = chosen(MODULES, names)
    print("| model | quantity | trials | fitted | covered |")
    print("|---|---|---|---|---|")
    for module in modules:
        for each in module.measure():
            share = f"{each.covered / each.fitted:.1%}" if each.fitted else ""
            cells = (each.model, each.quantity, each.trials, each.fitted, share)
            print("| " + " | ".join(map(str, cells)) + " |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
