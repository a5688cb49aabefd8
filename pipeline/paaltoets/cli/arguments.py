"""What a Unix shell does for a program, and the shells of Windows do not: quotes, wildcards and `~`."""

import ctypes
import glob
import os
import re
import sys
from pathlib import Path
from typing import Any

from paaltoets.long_paths import openable
from paaltoets.model import InputError, Text

_WORD = re.compile(r'(?:[^ \t"]|"[^"]*"?)+')
_ESCAPED = re.compile(r'\\[\\"]')
_WELL_QUOTED = re.compile(r'[^"]*(?:"[^"]*")?')
_CPT_FILE = re.compile(r"[^-].*\.(?:gef|xml|csv)", re.IGNORECASE)

_SEVERAL = Text(
    "{pattern} past op {count} bestanden, waar er één wordt verwacht. Een hele map toetst u met 'archive run'.",
    "{pattern} matches {count} files, where one is expected. To check a whole folder, use 'archive run'.",
)


def of_process() -> list[str]:
    args = sys.argv[1:]
    if sys.platform == "win32" and any('"' in arg for arg in args):
        command_line = ctypes.WinDLL("kernel32").GetCommandLineW
        command_line.restype = ctypes.c_wchar_p
        if words := requoted(command_line()):
            return words[len(sys.orig_argv) - len(args) :]
    return args


def requoted(line: str) -> list[str] | None:
    r"""The words of a command line in which a folder's last backslash escaped its closing quote: `".\Mijn map\"`.

    None when the line is sound as Windows reads it, or no sounder when backslashes escape nothing.
    """

    def sound(line: str) -> bool:
        return all(_WELL_QUOTED.fullmatch(word) for word in _WORD.findall(line))

    if sound(_ESCAPED.sub("_", line)) or not sound(line):
        return None
    return [word.replace('"', "") for word in _WORD.findall(line)]


def with_each_cpt_named(args: list[str]) -> list[str]:
    """A shell that does expand `--cpt *.gef` leaves all files but the first without their option."""
    named: list[str] = []
    for arg in args:
        if named[-2:-1] == ["--cpt"] and _CPT_FILE.fullmatch(arg):
            named.append("--cpt")
        named.append(arg)
    return named


def resolve_paths(command: Any) -> None:
    """Let a freshly built command, and those under it, resolve each value that is a path, and no other."""
    for param in command.params:
        param.callback = param.callback or _resolved
    for child in getattr(command, "commands", {}).values():
        resolve_paths(child)


def _resolved(context: Any, param: Any, value: Any) -> Any:
    several = isinstance(value, list | tuple)
    if "--cpt" in param.opts and several:
        return [spec for given in value for spec in _cpt_specs(str(given))]
    if several and all(isinstance(item, Path) for item in value):
        return [openable(path) for item in value for path in _matches(item)]
    if not isinstance(value, Path):
        return value
    if param.name == "folder":  # an archive is known by its plain path, and copes with long ones itself
        return _one(value)
    # No wildcards in what may be written to.
    return openable(_one(value) if param.param_type_name == "argument" and param.name != "out" else _at_home(value))


def _cpt_specs(spec: str) -> list[str]:
    """A file, a folder or NAME=FILE. What names nothing is passed on as typed, for the message."""
    if found := [path for path in _matches(Path(spec)) if spec and _exists(path)]:
        return [str(openable(path, deep=openable(path).is_dir())) for path in found]
    name, _, rest = spec.partition("=")
    if rest and _exists(path := _one(Path(rest))):
        return [f"{name}={openable(path)}"]
    return [spec]


def _one(pattern: Path) -> Path:
    paths = _matches(pattern)
    if len(paths) > 1:
        raise InputError(_SEVERAL.format(pattern=str(pattern), count=len(paths)))
    return paths[0]


def _matches(pattern: Path) -> list[Path]:
    """The pattern itself when it is a name, or matches nothing. Brackets, common in names, are no wildcard."""
    pattern = _at_home(pattern)
    parts = pattern.parts
    first = next((at for at, part in enumerate(parts) if part != pattern.anchor and re.search(r"[*?]", part)), None)
    if first is None or _exists(pattern):
        return [pattern]
    base, rest = Path(*parts[:first]), str(Path(*parts[first:])).replace("[", "[[]")
    names = glob.glob(rest, root_dir=openable(base, deep=True), recursive=True)  # noqa: PTH207 - skips hidden files
    # Office keeps a companion such as ~$1.csv beside a file that is open.
    return sorted(base / name for name in names if not Path(name).name.startswith("~$")) or [pattern]


def _at_home(path: Path) -> Path:
    return path.expanduser() if path.parts[:1] == ("~",) else path


def _exists(path: Path) -> bool:
    return os.path.exists(openable(path))  # noqa: PTH110 - raises for no name, however impossible
