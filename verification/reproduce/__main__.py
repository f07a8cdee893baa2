"""Prints the table of docs/reproduction.md, for every work or for the modules named."""

import dataclasses
import importlib
import pkgutil
import sys

from verification import reproduce


def main(names: list[str]) -> None:
    works = [module.name for module in pkgutil.iter_modules(reproduce.__path__)]
    print("| source | quantity | published | ours | reason for any difference |")
    print("|---|---|---|---|---|")
    for name in names or [work for work in works if not work.startswith("_")]:
        for comparison in importlib.import_module(f"{reproduce.__name__}.{name}").compare():
            print("| " + " | ".join(dataclasses.astuple(comparison)) + " |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
