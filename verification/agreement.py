"""`python -m verification.agreement URL` compares a service's outlook with one made here.

The service may be on another system, or have other versions of its libraries.
"""

import math
import sys
from typing import Any

import bluecrab
from bluecrab_client import Client

TOLERANCE = 1e-6
_REQUEST = {"seed": 1}


def outlook_from(url: str) -> dict[str, Any]:
    with Client(url) as client:
        return client.run("season-outlook", _REQUEST, timeout=900)


def largest_difference(ours: Any, theirs: Any) -> float:
    """Among two results' numbers, as a share of any that is above 1. Other changes are infinite."""
    if isinstance(ours, dict) and isinstance(theirs, dict) and ours.keys() == theirs.keys():
        return max((largest_difference(ours[key], theirs[key]) for key in ours), default=0)
    if isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs):
        return max(map(largest_difference, ours, theirs), default=0)
    if isinstance(ours, float) and isinstance(theirs, float):
        return abs(ours - theirs) / max(abs(ours), 1)
    return 0 if ours == theirs else math.inf


def main(url: str) -> None:
    difference = largest_difference(bluecrab.run("season-outlook", _REQUEST), outlook_from(url))
    print(f"The largest difference is {difference:.1e}.")
    sys.exit(difference >= TOLERANCE)


if __name__ == "__main__":
    main(sys.argv[1])
