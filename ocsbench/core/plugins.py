"""Loading users' classes from files and modules."""

import ast
import inspect
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TypeVar

from ocsbench.core.component import Component, is_built_in
from ocsbench.core.errors import InputError, explain, unknown
from ocsbench.core.identity import digest
from ocsbench.core.paths import located
from ocsbench.core.trust import vouch

C = TypeVar("C", bound=Component)

_PREFIX = "_ocsbench_plugin_"

# The modules that plug-in files imported from their own folders, and which file did.
_neighbours: dict[str, ModuleType] = {}
_files_of: dict[str, list[Path]] = {}
_content_of: dict[str, str] = {}
# Each plug-in file as its config names it, before links are followed.
_named_as: dict[str, Path] = {}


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
    if name in _content_of and _content_of[name] == _content(_files_of[name]):
        return sys.modules[name]
    _content_of.pop(name, None)
    # Another plug-in's helper of the same name, or this one's before an edit, must not be reused.
    for known in _files_of.get(name, ()):
        stale = (
            key
            for key, each in list(sys.modules.items())
            if getattr(each, "__dict__", {}).get("__file__") == str(known)
        )
        _neighbours.update({key: sys.modules[key] for key in stale if key != "__main__"})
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
    if str(path.parent) not in sys.path:  # for imports inside methods; last, so it shadows nothing
        sys.path.append(str(path.parent))
    for key in sorted(set(sys.modules) - before):
        file = getattr(sys.modules[key], "__file__", None)
        home = path.parent / key.partition(".")[0]
        beside = file and (Path(file) == home.with_suffix(".py") or home in Path(file).parents)
        if beside and not key.startswith("ocsbench."):
            _neighbours[key] = sys.modules[key]
    loaded = [Path(str(neighbour.__file__)) for neighbour in _neighbours.values()]
    _files_of[name] = _with_imports([path, *loaded], path.parent)
    _content_of[name] = _content(_files_of[name])
    return module


def _with_imports(files: list[Path], folder: Path) -> list[Path]:
    """Add what these import from the folder, also inside functions that have not run yet."""
    files = list(dict.fromkeys(files))
    for file in files:
        with suppress(SyntaxError, ValueError, OSError):
            for node in ast.walk(ast.parse(file.read_bytes())):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    names = [getattr(node, "module", None) or each.name for each in node.names]
                    for home in (folder / name.partition(".")[0] for name in names):
                        package = home.rglob("*.py") if (home / "__init__.py").is_file() else ()
                        found = [home.with_suffix(".py"), *sorted(package)] * (
                            home.name != "ocsbench"
                        )
                        files += [each for each in found if each.is_file() and each not in files]
    return files


def files_behind(cls: type) -> list[Path]:
    """Those of the plug-in files that define a class."""
    return [
        _named_as[module].parent / file.relative_to(_files_of[module][0].parent)
        if rank
        else _named_as[module]
        for module in dict.fromkeys(base.__module__ for base in cls.__mro__)
        for rank, file in enumerate(_files_of.get(module, ()))
    ]


def _content(files: list[Path]) -> str:
    return digest([file.read_bytes() if file.is_file() else None for file in files])


def code_digest(cls: type) -> str | None:
    """Identifies the user's code behind a class; None if that code cannot be read."""
    parts = []
    for base in cls.__mro__:
        if not issubclass(base, Component) or is_built_in(base):
            continue
        part = _content_of.get(base.__module__)
        if part is None:
            with suppress(TypeError, OSError):
                part = digest(Path(inspect.getfile(base)).read_bytes())
        if part is None:
            return None
        parts.append(part)
    return digest(parts)
