"""`python -m verification.parameters [MODEL ...]` checks that every parameter moves some result.

The tests do the same, but leave out the parameters that are slow to try.
"""

import sys

from tests.stability.parameters import faults, parameters
from tests.stability.simulations import SIMULATIONS


def main(models: list[str]) -> None:
    """Print what each model's parameters fail to do, and exit with 1 if there is anything."""
    if set(models) - set(SIMULATIONS):
        sys.exit(f"Name any of: {' '.join(SIMULATIONS)}")
    has_failed = False
    for model in models or SIMULATIONS:
        requests, exceptions, _ = SIMULATIONS[model]
        names = parameters(model, leaving_out=exceptions)
        found = list(faults(model, requests, names))
        excepted = len(parameters(model)) - len(names)
        print(f"{model}: {len(names)} tried, {excepted} excepted", *found, sep="\n  ", flush=True)
        has_failed |= bool(found)
    sys.exit(int(has_failed))


if __name__ == "__main__":
    main(sys.argv[1:])
