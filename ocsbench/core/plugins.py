"""Loading users' classes from files and modules."""

import inspect
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TypeVar

from ocsbench.core.component import Component, is_built_in
from ocsbench.core.dependencies import mentioned, module_files, with_imports
from ocsbench.core.errors import InputError, explain, unknown
from ocsbench.core.identity import digest
from ocsbench.core.paths import located
from ocsbench.core.trust import vouch

C = TypeVar("C", bound=Component)

_PREFIX = "_ocsbench_plugin_"

# The modules that plug-in files imported from their own folders, and which file did.
_neighbours: dict[str, ModuleType] = {}
_files_of: dict[str, list[Path]] = {}
_data_of: dict[str, list[Path]] = {}
_content_of: dict[str, str] = {}
# Each plug-in file as its config names it, before links are followed.
_named_as: dict[str, Path] = {}
# Per plug-in file, the modules beside it that it imports only later, inside functions.
_late_of: dict[str, dict[str, Path]] = {}
_added_folders: list[str] = []


def load_class(reference: str, contract: type[C], folder: Path | None = None) -> type[C]:
    """The class that `file.py:Name` or `module:Name` refers to."""
    source, _, name = reference.rpartition(":")
    try:
        if source.endswith(".py"):
            path = located(source, folder or Path())
            vouch(str(path.resolve()))
            module = _load_file(path.resolve())
            _named_as[module.__name__] = path.absolute()
        else:
            vouch(source)
            module = import_module(source)
    except InputError:
        raise
    except SyntaxError as error:
        place = f"{Path(error.filename or source).name}, line {error.lineno}"
        raise InputError(f"cannot load {source}: {error.msg} ({place})") from None
    except (Exception, SystemExit) as error:
        if isinstance(error, ModuleNotFoundError) and error.name == source:
            raise InputError(
                f"there is no module {source}; for a file, write {source}.py:{name}"
            ) from None
        raise InputError(f"cannot load {source}: {explain(error)}") from None
    classes = {
        key: value
        for key, value in vars(module).items()
        if isinstance(value, type) and issubclass(value, contract) and value is not contract
    }
    if name in classes:
        return classes[name]
    if hasattr(module, name):
        raise InputError(f"{name} in {source} must be a subclass of ocsbench.{contract.__name__}")
    raise InputError(f"{source}: {unknown(contract.role, name, classes)}")


def _load_file(path: Path) -> ModuleType:
    if not path.is_file():
        raise InputError(f"there is no file {path}; paths are relative to the config")
    name = _PREFIX + digest(str(path))
    if name in _content_of and _content_of[name] == _content(_files_of[name] + _data_of[name]):
        return sys.modules[name]
    _content_of.pop(name, None)
    # Another plug-in's helper of the same name, or this one's before an edit, must not be reused.
    known = {str(file) for files in _files_of.values() for file in files}
    for key, each in list(sys.modules.items()):
        is_known = getattr(each, "__dict__", {}).get("__file__") in known
        if (
            is_known
            and not key.startswith((_PREFIX, "__main__"))
            and any(key in late for late in _late_of.values())
        ):
            _neighbours[key] = each
    for key, neighbour in _neighbours.items():
        if sys.modules.get(key) is neighbour:
            del sys.modules[key]
    _neighbours.clear()

    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    before, wrote_bytecode = set(sys.modules), sys.dont_write_bytecode
    # Cached bytecode goes by the second and the size, and so can miss a quick edit.
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(path.parent))
    try:
        exec(compile(path.read_bytes(), str(path), "exec"), vars(module))
    finally:
        sys.dont_write_bytecode = wrote_bytecode
        sys.path.remove(str(path.parent))
    # For imports inside methods: after the libraries, and before other plug-ins' folders.
    if str(path.parent) in _added_folders or str(path.parent) not in sys.path:
        sys.path[:] = [folder for folder in sys.path if folder not in _added_folders]
        _added_folders[:] = dict.fromkeys([str(path.parent), *_added_folders])
        sys.path += _added_folders
    for key in sorted(set(sys.modules) - before):
        file = getattr(sys.modules[key], "__file__", None)
        home = path.parent / key.partition(".")[0]
        beside = file and (Path(file) == home.with_suffix(".py") or home in Path(file).parents)
        if beside and not key.startswith("ocsbench."):
            _neighbours[key] = sys.modules[key]
    loaded = [Path(str(neighbour.__file__)) for neighbour in _neighbours.values()]
    _files_of[name] = with_imports([path, *loaded], path.parent)
    _late_of[name] = {
        ".".join(file.relative_to(path.parent).with_suffix("").parts).removesuffix(
            ".__init__"
        ): file
        for file in _files_of[name][1 + len(set(loaded)) :]
    }
    _data_of[name] = mentioned(_files_of[name])
    _content_of[name] = _content(_files_of[name] + _data_of[name])
    return module


def files_behind(cls: type) -> list[Path]:
    """Those of the plug-in files that define a class."""
    return [
        _named_as[module].parent / file.relative_to(_files_of[module][0].parent)
        if rank
        else _named_as[module]
        for module in dict.fromkeys(base.__module__ for base in cls.__mro__)
        for rank, file in enumerate(_files_of.get(module, ()))
    ]


def data_behind(cls: type) -> list[Path]:
    """The other files that those mention."""
    return [file for base in cls.__mro__ for file in _data_of.get(base.__module__, ())]


def require_distinct_helpers(classes: Iterable[type]) -> None:
    """An import inside a function finds one module of a name, whichever plug-in asks."""
    modules = {base.__module__ for cls in classes for base in cls.__mro__} & _late_of.keys()
    for late in (file for module in modules for file in _late_of[module].values()):
        for other in (file for module in modules for file in _files_of[module][1:]):
            if other != late and other.name == late.name != "__init__.py":
                raise InputError(
                    f"{late} and {other} share a name; rename one, "
                    "or import both at the top of their plug-ins"
                )


def _content(files: list[Path]) -> str:
    return digest([file.read_bytes() if file.is_file() else None for file in files])


@lru_cache(maxsize=64)
def _module_files(file: Path, name: str, _changed: int) -> list[Path]:
    return [*(files := module_files(file, name)), *mentioned(files[:1])]


def code_digest(cls: type) -> str | None:
    """Identifies the user's code behind a class; None if that code cannot be read."""
    parts = []
    for base in cls.__mro__:
        if not issubclass(base, Component) or is_built_in(base):
            continue
        part = _content_of.get(base.__module__)
        if part is None:
            with suppress(TypeError, OSError):
                file = Path(inspect.getfile(base))
                part = _content(_module_files(file, base.__module__, file.stat().st_mtime_ns))
        if part is None:
            return None
        parts.append(part)
    return digest(parts)
