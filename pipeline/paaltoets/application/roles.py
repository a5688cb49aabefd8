"""What a PDF is to an application, by its content; never by its name."""

from collections.abc import Sequence
from statistics import median
from typing import cast

from paaltoets.application import words
from paaltoets.application.parts import Part
from paaltoets.application.passages import is_drawing, text_of
from paaltoets.application.stated import read_piles
from paaltoets.layout.spans import spans_of
from paaltoets.model import CAPACITIES, Document, Page, Reading, Role, Trace

_GEOTECHNICAL = ("Rb_cal", "Rs_cal", "Rc_cal", "qb_max", "alpha_p", "alpha_s", "xi3", "xi4", "Fnk_d", "Rc_net_d")
_LONGEST_TITLE = 12  # words


def role_of(document: Document, reading: Reading, traces: Sequence[Trace] = ()) -> Role:
    """`traces` are the CPTs that are plotted in it."""
    pages = [page for page in document.pages if page.lines]
    if not pages:
        return "site_investigation" if traces else "other"
    text, title = text_of(pages), _title(pages[0]) or _title(pages[:2][-1], is_first=False)
    sure = [value for value in reading.values if value.reading != "guessed"]
    capacities = [value for value in sure if value.quantity in CAPACITIES]
    is_worked_out = len({value.quantity for value in sure}.intersection(_GEOTECHNICAL)) >= 3
    by_cpt = len({(value.scope.cpt, value.scope.tip_level) for value in capacities if value.scope.cpt})
    structural, site = words.distinct("content.structural", text), words.distinct("content.site", text)
    is_worked_out |= title == "advice" and by_cpt >= 3
    if not traces and not is_worked_out and 2 * sum(map(is_drawing, pages)) > len(pages):
        if _names_a_plan(pages) or (title != "structural" and structural < 6 and _states_piles(document)):
            return "pile_plan"
        if title not in ("advice", "structural", "site_investigation") and structural < 6:
            return "site_investigation" if site >= 3 else "other"
    if title == "other" and structural >= 6:  # a cover may give the permit it was made for in the largest print
        title = "structural"
    if title == "advice" and (traces or site >= 3) and "kN" not in text and not words.has("content.advises", text):
        return "site_investigation"
    if title == "structural" and (structural >= 3 or not is_worked_out):
        return "structural"
    if title == "advice" or (capacities and (is_worked_out or (by_cpt >= 3 and structural < 4))):
        return "advice"
    if traces:
        return "site_investigation"
    if title:
        return title
    if structural >= 4:
        return "structural"
    return "advice" if capacities else "site_investigation" if site >= 3 else "other"


def _states_piles(document: Document) -> bool:
    """A foundation drawing need not call itself a pile plan."""
    if not words.has("pile.word", text_of(document.pages)):
        return False
    return any(one.pile.shaft and one.tip for one in read_piles(Part("", "pile_plan", document=document)).piles)


def _names_a_plan(pages: Sequence[Page]) -> bool:
    """An architect's drawing may refer to the pile plan."""
    pieces = [piece.text for page in pages for span in spans_of(page, page.lines) for piece in span.pieces()]
    pieces += [word.text for page in pages for word in page.turned]
    short = (text for text in pieces if len(text.split()) <= _LONGEST_TITLE)
    return any(words.has("content.plan", text) and not words.has("content.refers", text) for text in short)


def _title(page: Page, is_first: bool = True) -> Role | None:
    """The largest print that names a kind of document. A form that lists its enclosures does so in plain print."""
    spans = spans_of(page, page.lines)
    usual = median(span.size for span in spans) if spans else 0.0
    titles = [
        span
        for index, span in enumerate(spans)
        if len(span.text.split()) <= _LONGEST_TITLE
        and not words.has("content.refers", span.text)
        and (span.size > 1.15 * usual or is_first)
        and (span.size > 1.15 * usual or span.bold or index < 3 or words.has("content.subject", span.text))
    ]
    for span in sorted(titles if is_first else titles[:1], key=lambda span: -round(span.size)):
        if found := words.first("title", span.text):
            return cast(Role, found)
    return None
