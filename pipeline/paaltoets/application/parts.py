"""A file of an application as it was read, and which file an id belongs to."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from paaltoets.cpt.formats import NoCptError
from paaltoets.cpt.sources import SUFFIXES, read_cpts
from paaltoets.model import CAPACITIES, Correction, Document, Gap, InputError, Reading, Role, Text, Trace


@dataclass(frozen=True, slots=True)
class Part:
    name: str
    role: Role
    sha256: str = ""
    document: Document | None = None  # of a PDF, as is `reading`
    reading: Reading | None = None
    traces: tuple[Trace, ...] = ()
    gaps: tuple[Gap, ...] = ()  # of a CPT file that was read in part
    problem: Text | None = None  # why it could not be read


def as_cpt_file(part: Part, content: bytes) -> Part:
    """With its CPTs, if it holds any: an XML or CSV file may as well be a form."""
    if not part.name.lower().endswith(SUFFIXES):
        return part
    try:
        traces, gaps = read_cpts(part.name, content, chosen=False)
    except InputError as error:
        is_cpt = not isinstance(error, NoCptError) and (part.name.lower().endswith(".gef") or b"CPT" in content)
        return replace(part, role="cpt", problem=error.text) if is_cpt else part
    return replace(part, role="cpt", traces=traces, gaps=gaps)


def advices(parts: Sequence[Part]) -> list[Part]:
    """The leading one first: the newest of those that give capacities."""

    def rank(part: Part) -> tuple[bool, str, int]:
        assert part.reading
        count = sum(value.quantity in CAPACITIES and value.reading != "guessed" for value in part.reading.values)
        return count > 0, part.reading.about.date or "", count

    return sorted((part for part in parts if part.role == "advice" and part.reading), key=rank, reverse=True)


def leading_advice(parts: Sequence[Part]) -> Part | None:
    """The result's `source`. Its ids are those that it has when it is checked alone."""
    return next(iter(advices(parts)), None)


def prefix(name: str) -> str:
    """What the ids of any other file start with."""
    return f"d{hashlib.sha256(name.encode('utf-8', 'replace')).hexdigest()[:6]}-"


def corrections_by_file(parts: Sequence[Part], corrections: Sequence[Correction]) -> dict[str, list[Correction]]:
    """With the ids that each file has by itself."""
    found: dict[str, list[Correction]] = {part.name: [] for part in parts}
    names, leading = {prefix(name): name for name in found}, leading_advice(parts)
    for item in corrections:
        start = re.match(r"d[0-9a-f]{6}-", item.target or "")
        if start and start[0] in names:
            found[names[start[0]]].append(replace(item, target=start.string[start.end() :]))
        elif leading and not start:
            found[leading.name].append(item)
    return found


def with_prefix(reading: Reading, start: str) -> Reading:
    def ids(items: Sequence[str]) -> tuple[str, ...]:
        return tuple(start + item for item in items)

    tables = (
        replace(
            table,
            id=start + table.id,
            continues=table.continues and start + table.continues,
            rows=tuple(tuple(replace(cell, values=ids(cell.values)) for cell in row) for row in table.rows),
        )
        for table in reading.tables
    )
    return replace(
        reading,
        values=tuple(replace(v, id=start + v.id, table=v.table and start + v.table) for v in reading.values),
        tables=tuple(tables),
        filled_in=tuple(replace(f, result=start + f.result, operands=ids(f.operands)) for f in reading.filled_in),
    )
