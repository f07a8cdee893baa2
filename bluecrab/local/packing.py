"""Packs a request for another process, together with any functions of the user's own."""

import site
import sys
import sysconfig
import threading
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

import cloudpickle

_OUR_PACKAGES = ("api_schemas", "bluecrab")
_LIBRARY_FOLDERS = {"site-packages", "dist-packages"}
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
    libraries = {*map(Path, folders), *_installed_elsewhere()}

    def is_the_users(name: str, module: object) -> bool:
        facts = vars(module) if type(module) is ModuleType else {}
        file = Path(facts.get("__file__") or "")
        return (
            facts.get("__name__") == name
            and name.partition(".")[0] not in _OUR_PACKAGES
            and file.suffix == ".py"
            and _LIBRARY_FOLDERS.isdisjoint(file.parts)
            and libraries.isdisjoint([file, *file.parents])
        )

    return [module for name, module in sys.modules.copy().items() if is_the_users(name, module)]


def _installed_elsewhere() -> Iterator[Path]:
    """What an installer has put in other folders of the path, as `pip install --target` does."""
    for folder in (Path(each).absolute() for each in sys.path):
        if folder.name not in _LIBRARY_FOLDERS:
            for record in folder.glob("*.dist-info/RECORD"):
                files = (line.partition(",")[0] for line in record.read_text("utf-8").splitlines())
                yield from (
                    folder / top for top in {file.partition("/")[0] for file in files} if top
                )
