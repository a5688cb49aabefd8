"""Groups of piles in a legend, a list or running text."""

from collections.abc import Iterator, Sequence

from paaltoets.application import words
from paaltoets.application.figures import Figure, Group, figures_in
from paaltoets.layout import Span

_STARTS_ANOTHER = ("size", "count", "numbers", "tip", "load", "mark", "type", "capacity", "net")
_OF_THE_SHEET = ("peil", "total")
_SHARED = ("type", "size", "base", "tip", "head", "extra")
_PATIENCE = 4  # sentences without a word on piles end a group


def groups_in(sentences: Sequence[Span], mark: str | None, is_about_piles: bool) -> list[Group]:
    """A group ends where something that it has is said again."""
    groups: list[Group] = [{}]
    apart: list[Group] = []
    silence = 0
    for sentence in sentences:
        names_piles = words.has("pile.word", sentence.text)
        is_about_piles |= names_piles
        figures = figures_in(sentence, mark, is_about_piles and silence < _PATIENCE)
        apart += [{figure.field: figure} for figure in figures if figure.field in _OF_THE_SHEET]
        figures = [figure for figure in figures if figure.field not in _OF_THE_SHEET]
        if theirs := words.pattern("pile.not_ours").search(sentence.text):
            figures = [figure for figure in figures if figure.start < theirs.start()]
        elif (
            not names_piles
            and words.has("pile.other_member", sentence.text[:30])
            and not _has(figures, "size", "tip", "count", "numbers")
        ):
            figures = [figure for figure in figures if figure.field in ("head", "extra")]
        if words.has("pile.general", sentence.text) and not _has(figures, "count", "numbers"):
            apart.append({figure.field: figure for figure in figures})
            continue
        silence = 0 if figures else silence + 1
        if silence >= _PATIENCE and groups[-1]:
            groups.append({})
        for figure in figures:
            _add(groups, figure)
    return [*_completed([group for group in groups if group]), *apart]


def _has(figures: Sequence[Figure], *fields: str) -> bool:
    return any(figure.field in fields for figure in figures)


def _add(groups: list[Group], figure: Figure) -> None:
    group = groups[-1]
    known = group.get(figure.field)
    if known is None or (figure.is_labelled and not known.is_labelled and known.span is figure.span):
        group[figure.field] = figure
        return
    if figure.field == "cpts" and known.span is figure.span:
        group["cpts"] = Figure("cpts", known.span, known.start, figure.end, names=known.names + figure.names)
    if figure.field not in _STARTS_ANOTHER or (known.is_labelled and not figure.is_labelled and figure.field == "load"):
        return
    is_same = (known.number and known.number.value, known.names) == (
        figure.number and figure.number.value,
        figure.names,
    )
    if (
        (is_same or figure.field == "type")
        and figure.field in _SHARED
        and not {"tip", "load", "count", "numbers"} & set(group)
    ):
        group[figure.field] = figure  # a heading, said again
        return
    # What this sentence said before the repeat belongs to the new group, unless the old one began in it.
    opened_here = known.span is figure.span
    moved = {} if opened_here else {field: one for field, one in group.items() if one.span is figure.span}
    groups[-1] = {field: one for field, one in group.items() if field not in moved}
    groups.append(moved | {figure.field: figure})


def _completed(groups: list[Group]) -> Iterator[Group]:
    """What is said once, over or under a list, holds for all of it."""
    for index, group in enumerate(groups):
        is_entry = len({"count", "numbers", "tip", "load", "capacity", "net"} & set(group)) >= 2
        for field in _SHARED if is_entry else ():
            holders = [other for other in groups if field in other]
            earlier = [other for other in groups[:index] if field in other]
            if field in group or not holders or (field in ("base", "type") and "size" in group and len(holders) > 1):
                continue
            if field == "base" and (not earlier or earlier[-1].get("size") is not group.get("size")):
                continue
            if earlier or (len(holders) == 1 and _stands_alone(holders[0], field)):
                group[field] = (earlier or holders)[-1][field]
        yield group


def _stands_alone(group: Group, field: str) -> bool:
    return not any(group[key].span is group[field].span for key in ("count", "numbers", "load") if key in group)
