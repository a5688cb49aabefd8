"""Spelling out a word: subscripts joined, exponents as ¹²³, footnote marks cut loose."""

import re
from itertools import accumulate, groupby, repeat

from paaltoets.model import Word
from paaltoets.pdf.characters import spelt_out
from paaltoets.pdf.geometry import rounded
from paaltoets.pdf.glyphs import Run
from paaltoets.pdf.words import Cluster, Level

RAISED = str.maketrans("0123456789-−–+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺")
MARK = re.compile(r"(?:[(\[]?(?:\d{1,2}|[a-z]|[*†‡#]+)[)\]]?,?)+")

_EXPONENT = re.compile(r"[-−–+]?\d+(?:[.,]\d+)?")
_LENGTH_UNIT = re.compile(r"(?:^|[^A-Za-z]|N)[cdkm]?m$")
_SYMBOL = re.compile(r"(?:^|[\W\d])(?:[^\W\d]|[DdRr]eq|sin|cos|tan)['′]?$")
_TIMES = "x×·⋅∙*/π"
_ENDS_MARK = "⁾)†‡*"
_TYPED_MARK = re.compile(r"(?<=\d)(?:⁽?[⁰¹²³⁴-⁹]+[⁾)]|[*†‡]+\)|[†‡])$")


def alone(cluster: Cluster) -> Word | None:
    """The word of a single run, unless it ends in what may be a mark."""
    run = cluster.parts[0][1]
    return None if run.text[-1] in _ENDS_MARK else _word([run], cluster.size)


def spell(cluster: Cluster, before: str = "", after: str = "") -> list[Word]:
    """The word and any marks on it. `before` and `after` are the words close beside it on its line."""
    words: list[Word] = []
    runs: list[Run] = []
    lowered = False
    for level, group in _groups(cluster):
        host, text = "".join(run.text for run in runs), "".join(run.text for run in group)
        lowered = lowered or level == "sub"
        if level == "sup":
            written = _raised(host, text, lowered, before, after)
            if written is None:
                words += [_word(runs, cluster.size)] if runs else []
                words.append(_word(group, group[0].size, mark=True))
                runs = []
                continue
            for run in group:
                run.text, written = written[: len(run.text)], written[len(run.text) :]
        runs += group
    return [*words, *_with_typed_mark(runs, cluster.size, after)] if runs else words


def _groups(cluster: Cluster) -> list[tuple[Level, list[Run]]]:
    """The parts in reading order. Of two scripts that are stacked, the raised one comes first: D²eq."""
    groups: list[tuple[Level, list[Run]]] = []
    for main, parts in groupby(cluster.parts, key=lambda part: part[0] == "main"):
        stretch = list(parts)
        if main:
            groups.append(("main", [run for _, run in stretch]))
            continue
        lowered = [run for level, run in stretch if level == "sub"]
        raised: list[tuple[Level, list[Run]]] = []
        for run in (run for level, run in stretch if level == "sup"):
            if not raised or run.edges[0] - raised[-1][1][-1].x1 > 0.2 * run.size:
                raised.append(("sup", []))
            raised[-1][1].append(run)
        stacked = bool(raised and lowered and raised[0][1][0].edges[0] < lowered[0].edges[0] + 0.25 * cluster.size)
        stacked = stacked and ")" not in raised[0][1][-1].text
        groups += raised[:stacked]
        if lowered:
            groups.append(("sub", lowered))
        groups += raised[stacked:]
    return groups


def _raised(host: str, text: str, lowered: bool, before: str, after: str) -> str | None:
    """How raised text is written after `host`, or None when it is a footnote mark."""
    after_digit = host[-1:].isdecimal() and not lowered
    if not host:
        return None
    if text in ("o", "0", "O") and (after_digit or host[-1] in "[(") and not (text == "0" and host.endswith("10")):
        return "°"
    if _EXPONENT.fullmatch(text):
        if after_digit:
            factor = before[-1:] in tuple(_TIMES) or after[:1] in tuple(_TIMES) or any(sign in host for sign in _TIMES)
            power = not text.isdecimal() or (factor and (text in ("2", "3", "4") or host.endswith("10")))
        else:
            base = lowered or _SYMBOL.search(host) or host[-1] == ")"
            power = bool(_LENGTH_UNIT.search(host) or not text.isdecimal() or (base and text in ("2", "3", "4")))
        return text.translate(RAISED) if power else None
    if text in ("2)", "3)", "1)", "2]", "3]") and _LENGTH_UNIT.search(host) and host[0] in "([" and text[1] not in host:
        return text.translate(RAISED)
    if after_digit and text in ("e", "de", "ste", "st", "nd", "rd", "th"):
        return text
    return None if after_digit or (MARK.fullmatch(text) and not (text.isalpha() and len(text) > 1)) else text


def _with_typed_mark(runs: list[Run], size: float, after: str) -> list[Word]:
    """Cut off a mark that is raised by the design of its characters, not by its place."""
    text = "".join(run.text for run in runs)
    found = _TYPED_MARK.search(text) or (None if after else re.search(r"(?<=\d)\*+$", text))
    if not found or ("(" in text and text.endswith(")")):
        return [_word(runs, size)]
    glyphs = [run.part(i, i + 1) for run in runs for i in range(len(run.text))]
    return [_word(glyphs[: found.start()], size), _word(glyphs[found.start() :], size, mark=True)]


def _word(runs: list[Run], size: float, mark: bool = False) -> Word:
    first = runs[0]
    if len(runs) == 1:
        text, box, edges = first.text, first.box, first.edges
    else:
        text, box = "".join(run.text for run in runs), first.box.union(*(run.box for run in runs[1:]))
        edges = list(accumulate((edge for run in runs for edge in run.edges), max))
    if not text.isascii():
        text, edges = spelt_out(text, edges, box.x1)
    lefts = tuple(map(round, edges, repeat(2)))
    return Word(text, rounded(box), round(size, 2), lefts, first.bold, mark, colour=first.colour)
