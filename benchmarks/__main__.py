"""Prints the figures of every module here that has `measure()`, or of the modules named."""

import importlib
import pkgutil
import sys

import benchmarks


def main(names: list[str]) -> None:
    print("| measure | value | target |\n|---|---|---|")
    for name in names or [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]:
        measure = getattr(importlib.import_module(f"benchmarks.{name}"), "measure", list)
        for figure in measure():
            value = f"{figure.value:,.0f}" if figure.value >= 100 else f"{figure.value:.3g}"
            missed = ", **missed**" if figure.is_missed else ""
            print(
                f"| {figure.name} | {value} {figure.unit} | {figure.target}{missed} |", flush=True
            )


if __name__ == "__main__":
    main(sys.argv[1:])
