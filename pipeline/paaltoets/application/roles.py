"""What a PDF is to an application, by its content; never by its name."""

from collections.abc import Sequence
from statistics import median
from typing import cast

from paaltoets.application import words
from paaltoets.layout.spans import spans_of
from paaltoets.model import CAPACITIES, Document, Page, Reading, Role, Trace

_GEOTECHNICAL = ("Rb_cal", "Rs_cal", "Rc_cal", "qb_max", "alpha_p", "alpha_s", "xi3", "xi4", "Fnk_d", "Rc_net_d")
_A4 = 900  # points: the long side, with some to spare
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
    if not traces and not is_worked_out and 2 * sum(map(is_drawing, pages)) > len(pages):
        if _names_a_plan(pages):
            return "pile_plan"
        if title not in ("advice", "structural", "site_investigation") and structural < 6:
            return "site_investigation" if site >= 3 else "other"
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


def text_of(pages: Sequence[Page]) -> str:
    lines = ((*(line.text for line in page.lines), " ".join(word.text for word in page.turned)) for page in pages)
    return "\n".join(line for page in lines for line in page)


def is_drawing(page: Page) -> bool:
    return max(page.width, page.height) > _A4 or words.has("content.scale", text_of([page]))


def _names_a_plan(pages: Sequence[Page]) -> bool:
    """An architect's drawing may refer to the pile plan."""
    pieces = [piece.text for page in pages for span in spans_of(page, page.lines) for piece in span.pieces()]
    pieces += [word.text for page in pages for word in page.turned]
    return any(words.has("content.plan", text) and not words.has("content.refers", text) for text in pieces)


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
