"""Lets a command run all of its modules, or only those that are named."""

import sys
from collections.abc import Sequence
from types import ModuleType


def chosen(modules: Sequence[ModuleType], names: Sequence[str]) -> list[ModuleType]:
    """Return the modules that `names` picks, or all if it is empty. An unknown name is refused."""
    by_name = {module.__name__.rpartition(".")[2]: module for module in modules}
    if unknown := [name for name in names if name not in by_name]:
        sys.exit(f"There is no {' or '.join(unknown)}. Choose from: {', '.join(by_name)}.")
    return [by_name[name] for name in names or by_name]
