"""Packs a request for another process, together with any functions of the user's own."""

import site
import sys
import sysconfig
import threading
from pathlib import Path
from types import ModuleType

import cloudpickle

_OUR_PACKAGES = ("api_schemas", "bluecrab")
_packing = threading.Lock()  # cloudpickle has one list of such modules for the whole process


def pack(value: object) -> bytes:
    """A pickle that holds the user's functions, and all that they refer to, as they stand now.

    Those of a notebook or a script cannot be imported by another process. Those of the user's own
    modules could, but it would miss a setting that was changed since, such as `rules.LIMIT = 80`,
    and would see an edit that this process has not loaded.
    """
    with _packing:
        already = cloudpickle.list_registry_pickle_by_value()
        modules = [each for each in _users_modules() if each.__name__ not in already]
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        try:
            return bytes(cloudpickle.dumps(value))
        finally:
            for module in modules:
                cloudpickle.unregister_pickle_by_value(module)


def _users_modules() -> list[ModuleType]:
    """The modules that were loaded from Python source outside the installed libraries."""
    folders = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    libraries = [Path(folder) for folder in folders]

    def is_the_users(name: str, module: object) -> bool:
        facts = vars(module) if type(module) is ModuleType else {}
        file = Path(facts.get("__file__") or "")
        return (
            facts.get("__name__") == name
            and name.partition(".")[0] not in _OUR_PACKAGES
            and file.suffix == ".py"
            and not {"site-packages", "dist-packages"} & set(file.parts)
            and not any(map(file.is_relative_to, libraries))
        )

    return [module for name, module in sys.modules.copy().items() if is_the_users(name, module)]
