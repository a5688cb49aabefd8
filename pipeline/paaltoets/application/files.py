"""From zips, folders and portfolios to the files in them. All stays in memory: no name is ever written to."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath

from paaltoets import pdf
from paaltoets.model import InputError, Text
from paaltoets.pdf.attachments import MAX_FILES

MAX_TOTAL = 1_000_000_000  # bytes, unpacked
MAX_DEPTH = 3  # zips and PDFs within each other

_CLUTTER = ("._", "~$", ".ds_store", "thumbs.db", "desktop.ini")
_EMPTY = Text("{name} bevat geen bestanden.", "{name} holds no files.")
_MISSING = Text("{name} bestaat niet.", "{name} does not exist.")
_UNUSABLE = Text("{name} is niet te openen: {why}.", "{name} cannot be opened: {why}.")
_NO_ACCESS = Text("geen toegang, of in gebruik door een ander programma", "no access, or in use by another program")
_TOO_DEEP = Text("het zit te diep in andere bestanden", "it lies too deep within other files")
_TOO_MUCH = Text(
    "{name} is te groot voor één aanvraag: de limiet is {files} bestanden en {size} MB.",
    "{name} is too large for one application: the limit is {files} files and {size} MB.",
)


def is_application(members: Sequence[pdf.Attachment]) -> bool:
    """False for one PDF that carries no other: that is a single report."""
    if not members or not members[0].is_pdf:
        return True
    inside = f"{members[0].name}/"
    return any(not each.name.startswith(inside) or (each.is_pdf and not each.problem) for each in members[1:])


def unpack(files: Iterable[tuple[str, bytes]], password: str | None = None) -> list[pdf.Attachment]:
    """Each file under a name of its own. The files of a lone zip go by their paths in it."""
    given = list(files)
    unpacker = pdf.Unpacker(MAX_TOTAL, pdf.MAX_BYTES, MAX_DEPTH)
    found = [each for name, content in given for each in _opened(unpacker, name, content, password, 0)]
    found = [each for each in found if not PurePosixPath(each.name).name.lower().startswith(_CLUTTER)]
    if not found:
        raise InputError(_EMPTY.format(name=", ".join(name for name, _ in given[:3])))
    if len(given) == 1 and (name := given[0][0]).lower().endswith(".zip"):
        if found[0].name == name and found[0].problem:
            raise InputError(_UNUSABLE.format(name=name, why=found[0].problem))
        found = [replace(each, name=each.name.removeprefix(f"{name}/")) for each in found]
    members: dict[str, pdf.Attachment] = {}
    for each in found:
        name, copy, suffix = each.name, 1, PurePosixPath(each.name).suffix
        while name in members:
            copy += 1
            name = f"{each.name.removesuffix(suffix)} ({copy}){suffix}"
        members[name] = replace(each, name=name)
    return list(members.values())


def _opened(
    unpacker: pdf.Unpacker, name: str, content: bytes, password: str | None, depth: int
) -> Iterator[pdf.Attachment]:
    for each in unpacker.files(name, content, depth):
        yield each
        attached = []
        if each.is_pdf and each.content:
            with suppress(InputError), pdf.open_pdf(each.content, password, each.name) as file:  # reading says why
                attached = file.attachments()
        for inner, data in attached:
            unpacker.room -= len(data)
            unpacker.count += 1
            if depth >= MAX_DEPTH:
                yield pdf.Attachment(f"{each.name}/{inner}", problem=_TOO_DEEP)
            elif unpacker.room < 0 or unpacker.count > MAX_FILES:
                raise _too_much(each.name)
            else:
                yield from _opened(unpacker, f"{each.name}/{inner}", data, password, depth + 1)


def files_at(paths: Sequence[Path], without: Path | None = None) -> list[tuple[str, bytes]]:
    """The name and content of these files, and of all in these folders but for the folder `without`."""
    files: list[tuple[str, bytes]] = []
    room, skipped = MAX_TOTAL, without.resolve() if without else None
    for path in paths:
        count = len(files)
        try:
            if not path.exists():
                raise InputError(_MISSING.format(name=str(path)))
            root = path.parent if paths[1:] or not path.is_dir() else path
            for file in path.rglob("*") if path.is_dir() else [path]:
                if not file.is_file() or (file != path and _is_left_out(file, path, skipped)):
                    continue
                room -= file.stat().st_size
                if room < 0 or len(files) >= MAX_FILES:
                    raise _too_much(str(path))
                files.append((file.relative_to(root).as_posix(), file.read_bytes()))
        except OSError as error:
            raise InputError(_UNUSABLE.format(name=str(error.filename or path), why=_NO_ACCESS)) from None
        if len(files) == count:
            raise InputError(_EMPTY.format(name=str(path)))
        files[count:] = sorted(files[count:])
    return files


def _is_left_out(file: Path, folder: Path, skipped: Path | None) -> bool:
    if skipped == folder.resolve():
        return file.parent == folder and file.name in ("report.html", "result.json")
    return skipped is not None and folder.resolve() in skipped.parents and skipped in file.resolve().parents


def _too_much(name: str) -> InputError:
    return InputError(_TOO_MUCH.format(name=name, files=MAX_FILES, size=MAX_TOTAL // 10**6))
