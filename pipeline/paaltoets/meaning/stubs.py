"""What the first cells of a row and the top of a column say: a label, a list of cases, or names."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from paaltoets.layout import Cell, Head, joined
from paaltoets.layout.cells import cell_of
from paaltoets.meaning.candidates import LABELLED
from paaltoets.meaning.cases import cpts_in, is_cpt_name, shape_in, statistic_in
from paaltoets.meaning.columns import Setting, text_of
from paaltoets.meaning.lexicon import has, pattern
from paaltoets.meaning.units import split_unit

Row = dict[int, Cell]


def is_unit(cell: Cell) -> bool:
    rest, unit = split_unit(f"[{cell.text.strip('[]()')}]")
    return unit is not None and not rest


def label_of(row: Row) -> str:
    """The text before the first number that follows any."""
    texts: list[str] = []
    for cell in row.values():
        if cell.numeric and texts:
            return "\t".join(texts)
        texts += [cell.text] if cell.kind == "text" or (cell.kind == "blank" and texts) else []
    return ""


def quantity_in(text: str, setting: Setting) -> str | None:
    found = () if is_cpt_name(text) else setting.vocabulary.candidates(*split_unit(text))
    return found[0].quantity if found and found[0].weight >= LABELLED else None


def row_label(row: Row, setting: Setting) -> str | None:
    label = label_of(row)
    if (
        not label
        or is_cpt_name(label)
        or (has("soil.any", label) and len(row) > 4)
        or (statistic_in(label) and len(label) < 13 and ";" not in label)
    ):
        return None
    if has("pile.word", label) and re.search(r"\d{3}", label):
        return None
    return quantity_in(label, setting)


def holds_two_lists(cells: Sequence[Cell]) -> bool:
    kinds = "".join("n" if cell.numeric else "t" if cell.kind == "text" and not is_unit(cell) else "" for cell in cells)
    return re.search(r"^t+n+t+n", kinds) is not None


def with_signs_joined(rows: Sequence[Row]) -> list[Row]:
    """A sign for a shape or a datum in a cell of its own belongs to the number behind it."""
    found = []
    for row in rows:
        row = dict(row)
        for at in [at for at, cell in row.items() if cell.kind == "text" and len(cell.text) < 7]:
            is_sign = pattern("size.mark").fullmatch(row[at].text) or pattern("number.datum").fullmatch(row[at].text)
            if is_sign and at + 1 in row and row[at + 1].numeric and row[at].text not in ("D", "r"):
                row[at + 1] = cell_of(joined([row.pop(at).span, row[at + 1].span]))
        found.append(row)
    return found


def with_titles_shared(heads: Sequence[Head]) -> list[Head]:
    """Fewer titles than columns, evenly spread: each is that of its share of them."""
    titled = [at for at, head in enumerate(heads) if head.own]
    size = len(heads) // max(len(titled), 1)
    if size < 2 or size * len(titled) != len(heads) or any(at // size != n for n, at in enumerate(titled)):
        return list(heads)
    return [heads[titled[at // size]] for at in range(len(heads))]


def names_cases(first: Row, rest: Sequence[Row], setting: Setting) -> bool:
    """A first row of levels, sizes or CPT numbers is the last line of the header."""
    numbers = [n for cell in first.values() if cell.numeric for n in setting.numbers(cell.span)[:1]]
    others = [
        n
        for row in rest[:3]
        for at, c in row.items()
        if at in first and first[at].numeric
        for n in setting.numbers(c.span)[:1]
    ]
    label = label_of(first)
    if len(numbers) < 2 or not others:
        return False
    key = min(rest[0])
    if any(
        is_unit(first[at]) and first[at].kind == "text" for at in first.keys() & rest[0].keys() if rest[0][at].numeric
    ):
        return True
    if (
        key in first
        and (is_unit(first[key]) or quantity_in(first[key].text, setting) == "tip_level")
        and all(key in row and row[key].numeric for row in rest[:3])
    ):
        return True
    if label and (
        setting.vocabulary.name(label) == "cpt" and not cpts_in(label) and not label_of(rest[0]).startswith(label)
    ):
        return all(number.is_whole for number in numbers)
    has_no_key = not any(at < min(first) for at in rest[0]) or bool(label and quantity_in(label, setting))
    values = [number.value for number in numbers]
    are_levels = (
        values in (sorted(values), sorted(values, reverse=True))
        and len({n.step for n in numbers}) == 1
        and all(n.step < 1 or n.value < 0 for n in numbers)
        and all(n.step > numbers[0].step or n.value * numbers[0].value < 0 for n in others)
    )
    are_sizes = all(n.is_whole and 80 < n.value < 1600 for n in numbers) and [n.value for n in numbers] == sorted(
        {n.value for n in numbers}
    )
    is_apart = min(first) > min(rest[0]) or bool(label and quantity_in(label, setting) in ("tip_level", "shaft_size"))
    return (are_levels and (is_apart or has_no_key)) or (
        are_sizes
        and is_apart
        and len(first) < len(rest[0]) + bool(label)
        and all(min(r) < min(first) for r in rest[:3])
    )


def stub_of(head: Head, heads: Sequence[Head]) -> str:
    """What says of the numbers in this header what they are: a title over it, or the start of their line."""
    numbered = next((span for span in head.own if re.fullmatch(r"[-+]? ?[\d.,]+", span.text)), None)
    if numbered is None:
        return ""
    stub = [span.text for span in heads[0].own if span.box.top < numbered.box.y < span.box.bottom]
    title = text_of(
        [
            span
            for other in heads
            for span in (*other.titles, *other.near, *other.own)
            if span.box.y < numbered.box.y - 3 and other is not heads[0]
        ][:1]
        if not (head.titles or head.near)
        else (*head.titles, *head.near)
    )
    after = pattern("sentence.per").split(title)[-1]
    return after if after != title or not any(stub) or has("sentence.axis", title) else stub[0]


def names_in(head: Head, cells: Sequence[Cell], setting: Setting) -> str | None:
    """Whether a column names things, by its header or else by what it holds."""
    text, unit = split_unit(text_of(head.own))
    name = setting.vocabulary.name(text) if unit in (None, "-", "mm") else None
    name = (
        None
        if (found := setting.vocabulary.candidates(text, unit)) and found[0].quantity == "n_cpts" and found[0].by_symbol
        else name
    )
    texts = [cell.text for cell in cells if not statistic_in(cell.text)]
    if not texts:
        return name
    share = Counter(kind for text in texts for kind in _looks(text, setting))
    is_whole = all(re.fullmatch(r"\d{1,4}\w?", text) or not re.search(r"\d[.,]\d", text) for text in texts)
    for kind in ("cpt", "soil"):
        if share[kind] > len(texts) / 2:
            return kind
    if name in ("cpt", "index") and (not is_whole or (cpts_in(text) and head.own)):
        return None
    if name == "soil" and not share["soil"] and any(cell.numeric for cell in cells):
        return None
    if name == "soil" and not share["soil"] and any(len(text) > 2 for text in texts):
        return "pile" if share["pile"] or has("shape.square", texts[0]) else None
    if (
        name is None
        and not head.own
        and texts == [str(n) for n in range(int(texts[0] != "0"), len(texts) + (texts[0] != "0"))]
    ):
        return "index"
    return name or ("pile" if share["pile"] > len(texts) / 2 else None)


def _looks(text: str, setting: Setting) -> Iterator[str]:
    if (
        is_cpt_name(re.sub(r"^\d+: ?", "", text))
        or (text in setting.cpts and not text.isdigit())
        or (len(text) < 22 and not text[0].isdigit() and len(cpts_in(text)) == 1)
    ):
        yield "cpt"
    if has("soil.any", text):
        yield "soil"
    if has("pile.word", text) or (shape_in(text) and re.search(r"[a-z]{4} \d", text)):
        yield "pile"
