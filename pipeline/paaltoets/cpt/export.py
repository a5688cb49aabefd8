"""Plotted CPTs as files. What is only a lower bound, or was not drawn, is still so when the file is read back."""

import datetime
import re
import unicodedata
from collections.abc import Iterator, Sequence

from paaltoets.cpt.formats.gef import DIGITISED, NAP, NOTE
from paaltoets.model import Trace

Row = tuple[float, float | None, float | None]  # level, qc, friction ratio

_VOID = -9999.0
_RESERVED = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)")  # Windows keeps these for devices


def file_stems(traces: Sequence[Trace]) -> list[str]:
    """A name for each trace's files that is safe on any system, and distinct whatever the letter case."""
    stems: list[str] = []
    for trace in traces:
        stem = re.sub(r"[^\w.+ -]", "_", _ascii(trace.name))[:60].strip(". -") or "cpt"
        stem = f"_{stem}" if _RESERVED.match(stem) else stem
        taken = {other.lower() for other in stems}
        numbered = (f"{stem}_{count}" for count in range(2, len(stems) + 3))
        stems.append(next(option for option in (stem, *numbered) if option.lower() not in taken))
    return stems


def as_csv(trace: Trace) -> str:
    """`level,qc`, with a third column only for a CPT that left its scale."""
    lines = ["level,qc,lower_bound" if trace.off_scale else "level,qc"]
    for level, qc, _ in _rows(trace):
        bound = any(bottom - 1e-4 <= level <= top + 1e-4 for top, bottom in trace.off_scale)
        cells = [f"{level:.4f}", "" if qc is None else f"{qc:.3f}", *([str(int(bound))] if trace.off_scale else [])]
        lines.append(",".join(cells))
    return "\n".join(lines) + "\n"


def as_gef(trace: Trace, date: datetime.date) -> str:
    rows = list(_rows(trace))
    ground = trace.ground_level
    zero = round(max(trace.level[0], trace.level[0] if ground is None else ground), 4)
    # Some programs drop every row at either end that has a void, so a friction ratio must reach nearly as far.
    ratios = [level for level, _, ratio in rows if ratio is not None]
    with_ratio = bool(ratios) and trace.level[0] - ratios[0] < 0.25 and ratios[-1] - trace.level[-1] < 0.25
    columns = ["m, sondeerlengte, 1", "MPa, conusweerstand, 2", *(["%, wrijvingsgetal, 4"] if with_ratio else [])]
    header = [
        ("GEFID", "1, 1, 0"),
        ("REPORTCODE", "GEF-CPT-Report, 1, 1, 2"),
        ("FILEOWNER", "paaltoets"),
        ("FILEDATE", f"{date:%Y, %m, %d}"),
        ("COMPANYID", "-, -, 31"),
        ("PROJECTID", "-"),
        ("TESTID", _ascii(trace.name).replace(",", " ")),
        ("COMMENT", f"{DIGITISED}; not an original measurement"),
        ("COMMENT", f"Source: {_ascii(trace.source)} page {trace.page}"),
        ("COMMENT", f"{NOTE} error {trace.qc_error} {trace.level_error}"),
        ("COMMENT", f"{NOTE} ground {'unknown' if ground is None else ground}"),
        *(("COMMENT", f"{NOTE} lower_bound {top} {bottom}") for top, bottom in trace.off_scale),
        ("COLUMN", str(len(columns))),
        *(("COLUMNINFO", f"{at}, {column}") for at, column in enumerate(columns, 1)),
        *(("COLUMNVOID", f"{at}, {_VOID}") for at in range(2, len(columns) + 1)),
        ("COLUMNSEPARATOR", ";"),
        ("RECORDSEPARATOR", "!"),
        ("LASTSCAN", str(len(rows))),
        *([("XYID", f"{NAP}, {trace.position[0]}, {trace.position[1]}")] if trace.position else []),
        ("ZID", f"{NAP}, {zero:.4f}"),
        ("MEASUREMENTTEXT", f"9, {'bovenkant van de lijn' if ground is None else 'maaiveld'}, vast horizontaal vlak"),
        ("EOH", ""),
    ]
    records = [
        "".join(f"{_VOID if cell is None else abs(cell):.4f};" for cell in (zero - level, qc, ratio)[: len(columns)])
        + "!"
        for level, qc, ratio in rows
    ]
    return "\n".join([*(f"#{keyword}= {text}".rstrip() for keyword, text in header), *records, ""])


def _rows(trace: Trace) -> Iterator[Row]:
    """The samples, and a void one in the middle of each gap between them."""
    rows: list[Row] = list(zip(trace.level, trace.qc, trace.friction_ratio or (None,) * len(trace.qc), strict=True))
    rows += [(middle, None, None) for top, bottom in trace.gaps if (middle := (top + bottom) / 2) < trace.level[0]]
    return iter(sorted(rows, key=lambda row: -row[0]))


def _ascii(text: str) -> str:
    return " ".join(re.sub(r"[^ -~]", "_", re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))).split())
