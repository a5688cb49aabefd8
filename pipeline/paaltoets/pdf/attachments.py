"""The files that a PDF carries, as a portfolio does, with those in attached zips."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from paaltoets.model import Text
from paaltoets.pdf import file as files

MAX_FILES = 2_000
MAX_DEPTH = 2  # a zip in a zip
_UTF8 = 0x800

_TOO_LARGE = Text("het is leeg of te groot", "it is empty or too large")
_TOO_MANY = Text("het bevat te veel bestanden of zips in zips", "it holds too many files, or zips within zips")
_LOCKED = Text("het is beveiligd met een wachtwoord", "it is locked with a password")
_DAMAGED = Text("het is beschadigd of op een onbekende manier ingepakt", "it is damaged or packed in an unknown way")


@dataclass(frozen=True, slots=True)
class Attachment:
    name: str  # `sonderingen.zip/S02.gef` for a file in a zip; text from the PDF, not a path to write to
    content: bytes = b""
    problem: Text | None = None  # why it has no content

    @property
    def is_pdf(self) -> bool:
        return self.name.lower().endswith(".pdf") or b"%PDF-" in self.content[:8]

    @property
    def is_zip(self) -> bool:
        return self.name.lower().endswith(".zip") or (
            "." not in self.name.rpartition("/")[2] and self.content[:4] == b"PK\3\4"
        )


def may_hold_a_report(name: str) -> bool:
    """Of a kind of file that paaltoets does not open."""
    return name.lower().endswith((".xls", ".xlsx", ".xlsm", ".ods", ".doc", ".docx", ".7z", ".rar", ".msg", ".eml"))


def attached_files(file: files.PdfFile) -> list[Attachment]:
    """Each attached file; for a zip, the files in it. Only a zip with a `problem` is given itself."""
    attached = file.attachments()
    unpacker = Unpacker(files.MAX_ATTACHED - sum(len(content) for _, content in attached), files.MAX_ATTACHMENT)
    return [each for name, content in attached for each in unpacker.files(name, content, 0)]


def _name(member: zipfile.ZipInfo) -> str:
    """Without `..` or a drive. macOS writes UTF-8 without saying so, and Windows may write backslashes."""
    name = member.filename
    if not member.flag_bits & _UTF8:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    steps = re.split(r"[/\\]", re.sub(r"^[A-Za-z]:|[\x00-\x1f]", "", name))
    return "/".join(step for step in steps if step.strip(". ")) or "_"


class Unpacker:
    """Opens zips in memory, within `room` bytes for all files and `largest` for one."""

    def __init__(self, room: int, largest: int, deepest: int = MAX_DEPTH) -> None:
        self.room, self.largest, self.deepest, self.count = room, largest, deepest, 0

    def files(self, name: str, content: bytes, depth: int) -> Iterator[Attachment]:
        whole = Attachment(name, content, None if content else _TOO_LARGE)
        if whole.problem or not whole.is_zip:
            yield whole
            return
        try:
            archive = zipfile.ZipFile(io.BytesIO(content))
        except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
            yield Attachment(name, problem=_DAMAGED)
            return
        members = [m for m in archive.infolist() if m.file_size or m.filename.lower().endswith(".pdf")]
        members = [m for m in members if not m.filename.startswith("__MACOSX/")]
        if depth >= self.deepest or self.count + len(members) > MAX_FILES:
            yield Attachment(name, problem=_TOO_MANY)
            return
        self.count += len(members)
        for member in members:
            inner, unpacked = f"{name}/{_name(member)}", self._unpacked(archive, member)
            if isinstance(unpacked, Text):
                yield Attachment(inner, problem=unpacked)
            else:
                yield from self.files(inner, unpacked, depth + 1)

    def _unpacked(self, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes | Text:
        if member.flag_bits & 1:
            return _LOCKED
        if member.file_size > min(self.room, self.largest):
            return _TOO_LARGE
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # the others unpack without bound
            return _DAMAGED
        self.room -= member.file_size
        try:
            with archive.open(member) as stream:
                return stream.read(member.file_size)
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError):
            return _DAMAGED
