"""Prints how often 95% intervals hold the truth, for every module or for those named."""

import importlib
import pkgutil
import sys

from verification import coverage as package


def main(names: list[str]) -> None:
    modules = [module.name for module in pkgutil.iter_modules(package.__path__)]
    print("| model | quantity | trials | fitted | covered |")
    print("|---|---|---|---|---|")
    for name in names or [module for module in modules if not module.startswith("_")]:
        for each in importlib.import_module(f"{package.__name__}.{name}").measure():
            share = f"{each.covered / each.fitted:.1%}" if each.fitted else ""
            cells = (each.model, each.quantity, each.trials, each.fitted, share)
            print("| " + " | ".join(map(str, cells)) + " |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
