"""Finding the modules of a package by name, so that a new procedure, page or command is one new module."""

import importlib
import pkgutil
from types import ModuleType

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr


def module_names(package: str) -> list[str]:
    """The package's modules, but for those whose name begins with an underscore. None of them is imported."""
    found = pkgutil.iter_modules(importlib.import_module(package).__path__)
    return sorted(module.name for module in found if not module.name.startswith("_"))


def load_module(package: str, name: str) -> ModuleType:
    known = module_names(package)
    if name not in known:
        raise InputError(tr("“{name}” is not known; choose from: {known}.", name=name, known=", ".join(known)))
    return importlib.import_module(f"{package}.{name}")
