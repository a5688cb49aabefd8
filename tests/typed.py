"""A report typed out as aligned text, with what a check should make of it marked in the margin of each number.

A line that starts with `# ` is a heading, and a line `---` turns the page. Two spaces or more part columns.
A line of underscores draws rules between two lines.
A mark stands right behind a number, and is not printed:

    ✓ verified    ✗ blamed by an error    ↓ carries a blamed mistake    • taken as input    ¿ not checked
"""

import re
from dataclasses import dataclass
from textwrap import dedent

from paaltoets import rules
from paaltoets.meaning import load_vocabulary
from paaltoets.model import Box, Document, Line, Page, Result, Source, Word
from paaltoets.proof import extract

STATUS = {"✓": "verified", "✗": "discrepant", "↓": "discrepant", "•": "input", "¿": "unchecked"}
SIZE, PITCH, LEADING, MARGIN = 10.0, 6.0, 13.0, 40.0
_CELL = re.compile(r"\S+(?: \S+)*")


@dataclass(frozen=True)
class Mark:
    sign: str
    page: int
    x: float  # the middle of the last digit
    y: float
    after: str


def report(*parts):
    return "\n\n".join(dedent(part).strip("\n") for part in parts)


def unmarked(text):
    return re.sub(f"[{''.join(STATUS)}]", "", text)


def changed(text, *pairs):
    """With each `old, new` pair replaced in its one place, and only the new marks."""
    text = re.sub(f"[{''.join(STATUS)}](?=  )", " ", text)
    text = unmarked(text)
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert text.count(old) == 1, f"{old!r} stands {text.count(old)} times"
        text = text.replace(old, new)
    return text


def _line(text, page, top, marks, scanned, doubtful):
    bold, words = text.startswith("# "), []
    for cell in _CELL.finditer(text.removeprefix("# ")):
        x = MARGIN + PITCH * cell.start()
        for written in cell[0].split(" "):
            for found in re.finditer(f"[{''.join(STATUS)}]", written):
                before = unmarked(written[: found.start()])
                marks.append(Mark(found[0], page, x + PITCH * (len(before) - 0.5), top + SIZE / 2, before))
            printed = unmarked(written)
            box = Box(x, top, x + PITCH * len(printed), top + SIZE)
            edges = tuple(x + PITCH * index for index in range(len(printed)))
            words.append(Word(printed, box, SIZE, edges, bold, doubtful=printed in doubtful, ocr=scanned))
            x = box.x1 + PITCH
    return Line(tuple(words), words[0].box.union(words[-1].box))


def _typeset(text, scanned=False, doubtful=()):
    pages, marks = [], []
    for number, sheet in enumerate(re.split(r"^---$", report(text), flags=re.MULTILINE), 1):
        lines, rules, top = [], [], MARGIN
        for line in sheet.strip("\n").splitlines():
            if "_" in line and not line.strip(" _"):
                spans = (rule.span() for rule in re.finditer("_+", line))
                rules += [Box(MARGIN + PITCH * a, top - 2, MARGIN + PITCH * b, top - 1.5) for a, b in spans]
                continue
            if line.strip():
                lines.append(_line(line, number, top, marks, scanned, doubtful))
            top += LEADING
        pages.append(Page(number, 842, 1191, "ocr" if scanned else "text", tuple(lines), rules=tuple(rules)))
    return Document(Source("typed.pdf", "0" * 64, len(pages)), tuple(pages)), marks


def document(text, **scan):
    """`scanned=True` makes it the outcome of OCR, in which the words in `doubtful` were not confirmed."""
    return _typeset(text, **scan)[0]


def read(text, corrections=(), vocabulary=None, **scan):
    return extract(document(text, **scan), load_vocabulary(vocabulary), corrections)


def check(text, corrections=(), vocabulary=None, **scan):
    return rules.check(read(text, corrections, vocabulary, **scan))


def amounts(reading, quantity):
    return [
        round(value.amount, 9) for value in reading.values if value.quantity == quantity and value.reading != "guessed"
    ]


def printed(reading, text):
    """The one value that is printed so."""
    found = [value for value in reading.values if value.text == text]
    assert len(found) == 1, f"{text} was read {len(found)} times"
    return found[0]


def errors(result):
    return [finding for finding in result.findings if finding.severity == "error"]


def texts(result, ids):
    by_id = {value.id: value.text for value in result.values}
    return [by_id[identity] for identity in ids]


def as_marked(text, corrections=(), vocabulary=None, **scan) -> Result:
    """Checks the report, and asserts its marks: each ✗ has one error of its own, and there is no other."""
    typed, marks = _typeset(text, **scan)
    result = rules.check(extract(typed, load_vocabulary(vocabulary), corrections))
    faults, wrong = [], set()
    for mark in marks:
        value = next((v for v in result.values if v.page == mark.page and v.bbox.holds(mark.x, mark.y)), None)
        if value is None:
            faults.append(f"{mark.after}{mark.sign} was not read")
        elif value.status != STATUS[mark.sign]:
            faults.append(f"{mark.after}{mark.sign} is {value.status} (read as {value.quantity})")
        elif mark.sign == "✗":
            wrong.add(value.id)
            if (count := sum(value.id in error.blamed for error in errors(result))) != 1:
                faults.append(f"{mark.after}✗ is blamed {count} times")
        elif mark.sign == "↓" and not any(value.id in error.related for error in errors(result)):
            faults.append(f"{mark.after}↓ is not related to an error")
    faults[:0] = [f"false error: {error.message.en}" for error in errors(result) if wrong.isdisjoint(error.blamed)]
    faults += [finding.message.en for finding in result.findings if finding.group == "failed"]
    assert not faults, "\n".join(faults)
    return result
