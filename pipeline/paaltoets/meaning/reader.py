"""Walks through the blocks of the pile calculation and the advice, and proposes a reading of each."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from paaltoets import layout
from paaltoets.layout import Block, Span
from paaltoets.meaning import lexicon, mentions
from paaltoets.meaning.candidates import LABELLED, in_tension, read_as
from paaltoets.meaning.cases import SEVERAL, Case, cpts_in, sizes_in, topic_in
from paaltoets.meaning.columns import Setting
from paaltoets.meaning.corrections import Numbers, correct, without_ignored
from paaltoets.meaning.fields import OURS, Field, Proposal, Role
from paaltoets.meaning.lexicon import has, pattern
from paaltoets.meaning.numbers import decimal_mark
from paaltoets.meaning.outline import Outline
from paaltoets.meaning.roles import roles_of
from paaltoets.meaning.sentences import Reader
from paaltoets.meaning.statements import statements_in
from paaltoets.meaning.tables import TableReader
from paaltoets.meaning.vocabulary import Vocabulary
from paaltoets.model import Correction, PageGuard, Statement

_OF_THE_CALCULATION = ("rounding", "structure", "no_negative_friction", "load_tests", "governing_cpt")
_DEPTH = re.compile(r"(?:^|\t)-? ?(\d\d?[.,](?:[05]0?|[27]5))\t", re.M)
_LEGEND = re.compile(r"(?:^|[;:] )([^\s=:;]{1,14}(?:;\w+)*)(?:[ \t]*[=:] |\t)\t?([a-z][^;\t=]{5,90})")


def propose(
    blocks: Sequence[Block], vocabulary: Vocabulary, corrections: Sequence[Correction], guard: PageGuard
) -> Proposal:
    roles = without_ignored(roles_of(blocks), corrections)
    ours = [block for block in blocks if roles.get(block) in OURS]
    by_page: defaultdict[int, list[str]] = defaultdict(list)
    for block in roles:
        by_page[block.page.number].append(block.text)
    overall = decimal_mark(block.text for block in ours)
    marks = {page: decimal_mark(texts) or overall for page, texts in by_page.items()}
    legend = {key: words for block in ours if block.span for key, words in _LEGEND.findall(block.text)}
    depths = (depth for block in ours if block.table for depth in _DEPTH.findall(block.text))
    levels = Counter(float(depth.replace(",", ".")) for depth in depths)
    walk = _Walk(replace(vocabulary, legend=legend), Numbers(marks, corrections), levels)
    for block in blocks:
        with guard(block.page.number):
            walk.read(block, roles.get(block, "other"))
    tables = list(dict.fromkeys(reader.table for reader in walk.tables.values()))
    proposal = Proposal(walk.outline.sheets, tables, walk.statements, roles)
    if not any(sheet.case.shaft for sheet in proposal.sheets) and (pile := _only_pile(roles, Numbers(marks, ()))):
        for sheet in proposal.sheets:
            sheet.case, sheet.carried = pile | sheet.case, sheet.carried | {"shaft"}
    correct(proposal, blocks, Numbers(marks, corrections), corrections)
    return proposal


def _only_pile(roles: Mapping[Block, Role], numbers: Numbers) -> Case | None:
    """A calculation that names no size is of the one pile that the rest of the report speaks of."""
    spans = (block.span for block, role in roles.items() if block.span and role in ("execution", "other"))
    sizes = {size.case for span in spans if has("pile.word", span.text) for size in sizes_in(span.text, numbers(span))}
    return sizes.pop() if len(sizes) == 1 else None


class _Walk:
    def __init__(self, vocabulary: Vocabulary, numbers: Numbers, levels: Counter[float]) -> None:
        self.outline = Outline(levels)
        self.statements: list[Statement] = []
        self.tables: dict[layout.Table, TableReader] = {}
        self._vocabulary, self._numbers = vocabulary, numbers
        self._text = Reader(vocabulary)
        self._page, self._last_kind = 0, ""
        self._captions: list[str] = []  # the text since the last table, the nearest first
        self._headings: list[tuple[layout.Rank, str]] = []
        self._last_table: TableReader | None = None
        self._unfinished = ""  # the last words of a page, where they break off

    def read(self, block: Block, role: Role) -> None:
        if block.kind == "margin" and block.span and [name != SEVERAL for _, name in cpts_in(block.text)] == [True]:
            self.outline.turn_page()  # one sheet for each CPT, with its name at the top
            self.outline.state(Case(cpt=cpts_in(block.text)[0][1]))
            self._page = block.page.number
        if role in (*OURS, "site"):
            is_new_page, self._page = block.page.number != self._page, block.page.number
            if is_new_page:
                self.outline.turn_page()
            self.outline.set_role(role)
            if block.table is not None:
                self._read_table(block.table, role, is_new_page)
            elif block.span is not None:
                self._read_text(block, block.span, role, self._unfinished if is_new_page else "")
            self._last_kind = block.kind
            return
        for span in (row.span for row in block.table.body) if block.table else filter(None, [block.span]):
            self._note(span, role, block.rank is not None, block.kind == "margin")

    def _note(self, span: Span, role: Role, is_heading: bool, is_running: bool = False) -> None:
        found = [s for s in statements_in(span) if role in OURS or s.topic not in _OF_THE_CALCULATION]
        editions = {item.meaning for item in found if item.topic == "edition"}
        if len(editions) == 1 and (role in OURS or is_running):
            self.outline.cite(editions.pop())  # type: ignore[arg-type]
        for item in found:
            meaning = "heading" if item.topic == "shallow_foundation" and is_heading else item.meaning
            self.statements.append(replace(item, meaning=meaning, sheet=self.outline.sheet.index))

    def _read_text(self, block: Block, span: Span, role: Role, lead_in: str) -> list[Field]:
        outline, text = self.outline, span.text
        numbers = self._numbers(span)
        if block.rank:
            numbers = [number for number in numbers if number.start or not block.rank.numbered]
            numbers = [one for one in numbers if text[one.start : one.end + 1] not in {f"{n};" for n in outline.cpts}]
            is_overview = has("outline.overview", text)
            outline.open(block.rank, is_overview, is_overview and has("outline.of_one_pile", text))
            self._headings = [*(h for h in self._headings if h[0][:2] > block.rank[:2]), (block.rank, text)]
            is_under_a_caption = self._last_kind == "caption" or not self._last_table
            self._captions = self._captions if block.rank.standing < -5 and is_under_a_caption else []
        is_title = block.kind in ("heading", "caption")
        if (is_title or (len(span.words) < 8 and not numbers)) and (topic := topic_in(text)):
            outline.set_topic(topic)
        self._note(span, role, block.rank is not None)
        outline.in_heading, outline.in_paragraph = block.rank is not None, set()
        outline.last_level, fields = None, []
        for sentence in self._text.sentences(span, numbers, lead_in if re.match(r"[a-z\d+-]|N\.?A\.?P", text) else ""):
            mentions.go_on(sentence)
            if role == "site":
                sentence.fields, sentence.sizes = _of_the_site(sentence.fields), []
                mentions.of_the_site(sentence, outline, is_title)
                continue
            topic = topic_in(sentence.text) if sentence.is_prose else None
            for one in sentence.fields if (topic or outline.sheet.topic) == "tension" else ():
                one.candidates = in_tension(one.candidates) if one.use != "operand" else one.candidates
            for one in sentence.fields if (topic or outline.sheet.topic) == "nsf" else ():
                if has("sentence.only_a_sum", one.label) and one.best == "Rc_cal" and not one.candidates[0].by_symbol:
                    one.candidates = read_as(one.candidates, {"Rc_cal": "Fnk_k Fnk_d Rc_cal"})
            mentions.enter(sentence, outline, is_title)
            fields += sentence.fields
        outline.in_heading = False
        self._remember(block, text, text[numbers[-1].stop :] if numbers else text, bool(numbers))
        return fields

    def _remember(self, block: Block, text: str, tail: str, has_numbers: bool) -> None:
        reader, last = self._text, pattern("sentence.end").split(text)[-1]
        reader.columns = reader.columns if block.kind == "line" else []
        if text.endswith(":") or (block.rank and not has_numbers):
            reader.introduction = last
        elif not has_numbers or (block.kind == "paragraph" and len(text.split()) > 14):
            reader.introduction = ""
        if not has_numbers and len(text.split()) < 12:
            reader.force_unit = "MN" if re.search(r"\bMN\b(?!/)", text) else None
        is_open = block.kind == "paragraph" and len(text.split()) > 5 and not re.search(r"[a-z\d)][.:;!?]$|^\W*$", tail)
        self._unfinished = re.split(r"[.:;] ", tail)[-1] + " " if is_open else ""
        self._captions = [text, *self._captions[:3]]

    def _read_table(self, source: layout.Table, role: Role, opens_page: bool) -> None:
        printed = source
        if titles := [row for row in source.header if _is_a_title(row, source, self._numbers)]:
            source = layout.without_lines(source, titles)
        for row in titles:
            self._read_text(Block("caption", source.page, row.span.box, row.span), row.span, role, "")
        headings = [text for _, text in reversed(self._headings)]
        earlier = self._last_table.captions if self._last_table else []
        captions = [*self._captions, *headings[:1], *earlier, *headings[1:]]
        setting = Setting(self._vocabulary, self._numbers, captions, self.outline.cpts, self.outline.piles)
        reader = self.tables.get(source.continues) if source.continues else None
        if reader is not None and reader.may_go_on(source, setting):
            reader.go_on(source, setting)
        else:
            source = layout.on_its_own(source) or replace(source, heads=(layout.Head(),) * len(source.lanes))
            reader = TableReader.of(source, setting, self._last_table, opens_page)
        if reader is None:
            for block in layout.as_text(source):
                self.read(block, role)
            return
        table = reader.table
        if len(table.parts) == 1:
            table.role, reader.captions = role, self._captions or earlier
            is_pulled = self.outline.sheet.topic == "tension" or any(
                (one.best or "").startswith(("Rt", "qc_d", "qs_d")) for one in table.fields
            )
            is_pushed = any(
                one.best in ("qb_max", "Rb_cal", "qc_I", "Fnk_d")
                or (one.best == "Rc_net_d" and one.candidates[0].by_symbol)
                for one in table.fields
                if one.best and one.candidates[0].weight >= LABELLED
            )
            is_pushed |= any(record.topic == "compression" for record in table.parts[0].records)
            for one in table.fields:
                topic = topic_in(one.label)
                if topic == "tension" or (is_pulled and not is_pushed and topic is None):
                    one.candidates = in_tension(one.candidates)
            if role == "site":
                table.fields = _of_the_site(table.fields)
        for row in source.header:
            self._note(row.span, role, False)
        self.outline.sheet.items += reader.in_heads
        self.outline.add_part(table.parts[-1])
        self._text.columns = list(
            dict.fromkeys(one.case for one in table.fields if one.case.cpt or one.case.shaft or one.case.tip)
        )
        for span, case in reader.strays:
            for one in self._read_text(Block("line", span.page, span.box, span), span, role, ""):
                one.case = case | one.case
        self.outline.leave(table.parts[-1])
        self.tables[printed], self._last_table, self._captions, self._unfinished = reader, reader, [], ""


def _is_a_title(row: layout.Row, table: layout.Table, numbers: Numbers) -> bool:
    """A line in a header that names the case of the whole table."""
    first, header, lanes = row.cells[0], table.header, len(table.lanes)
    is_last, is_left = row is header[-1], first.box.x0 <= table.lanes[0].x1
    names_a_cpt = len(cpts_in(row.span.text)) == 1
    is_label_and_value = (
        len(row.cells) == 2 < lanes - 1 and row.numeric == row.cells[1:] and not cpts_in(row.cells[1].text)
    )
    if is_label_and_value and not is_last:
        is_plain = is_left and not sizes_in(row.span.text, numbers(row.span))
        if is_plain or has("shape.round", first.text):
            return True
    if row is header[0] and not is_last and len(row.cells) == 1 and names_a_cpt:
        return not any(cpts_in(other.span.text) for other in header[1:])
    most_cells = 3 if not is_last else 2 if lanes > 4 else 1
    if len(row.cells) > most_cells or not is_left or row not in (header[0], header[-1]):
        return False
    is_of_a_cpt = names_a_cpt and (bool(cpts_in(first.text)) or len(row.cells) < lanes / 3)
    return is_of_a_cpt or bool(sizes_in(first.text, numbers(first.span))) or has("outline.overview", first.text)


def _of_the_site(fields: Sequence[Field]) -> list[Field]:
    allowed = lexicon.quantities("site")
    kept = [one for one in fields if one.best in allowed and one.candidates[0].weight >= LABELLED]
    for one in kept:
        one.candidates = one.candidates[:1]
    return kept
