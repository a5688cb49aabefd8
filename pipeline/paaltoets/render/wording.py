"""The words for statuses, verdicts, scopes and effects that every output shares."""

import math
import re
from collections.abc import Iterable
from datetime import date
from functools import lru_cache

from paaltoets.core.tables import TITLES
from paaltoets.model import (
    QUANTITIES,
    Effect,
    Pile,
    Scope,
    Severity,
    Side,
    Statistic,
    Status,
    TableKind,
    Text,
    Value,
    Verdict,
    Working,
    localised,
    number,
)

STATUS: dict[Status, Text] = {
    "verified": Text("klopt", "verified"),
    "discrepant": Text("wijkt af", "discrepant"),
    "input": Text("invoer", "input"),
    "unchecked": Text("niet getoetst", "not checked"),
}
STATUS_MEANING: dict[Status, Text] = {
    "verified": Text("nagerekend, of gelijk aan zijn bron", "recomputed, or equal to its source"),
    "discrepant": Text("fout, of berekend uit een fout getal", "wrong, or computed from a wrong number"),
    "input": Text("overgenomen zoals het er staat", "taken as given"),
    "unchecked": Text("gelezen, maar niet na te rekenen", "read, but could not be recomputed"),
}
# A status is never shown by colour alone.
STATUS_MARK: dict[Status, str] = {"verified": "✓", "discrepant": "✗", "input": "○", "unchecked": "?"}
VERDICT: dict[Verdict, Text] = {
    "consistent": Text("Geen fouten gevonden", "No errors found"),
    "discrepancies": Text("Fouten gevonden", "Errors found"),
    "incomplete": Text("Niet volledig getoetst", "Not fully checked"),
}
SEVERITY: dict[Severity, Text] = {
    "error": Text("fout", "error"),
    "warning": Text("waarschuwing", "warning"),
    "note": Text("opmerking", "note"),
}
SEVERITY_PLURAL: dict[Severity, Text] = {
    "error": Text("fouten", "errors"),
    "warning": Text("waarschuwingen", "warnings"),
    "note": Text("opmerkingen", "notes"),
}
SIDE: dict[Side, Text] = {
    "unsafe": Text("onveilige kant", "unsafe side"),
    "safe": Text("veilige kant", "safe side"),
    "none": Text("geen gevolg voor de draagkracht", "no effect on the capacity"),
    "unknown": Text("gevolg niet bepaald", "effect not determined"),
}
TABLE_KIND: dict[TableKind, Text] = {
    "capacity": Text("draagkracht", "capacity"),
    "shaft_layers": Text("schachtwrijving per laag", "shaft friction per layer"),
    "nsf_layers": Text("negatieve kleef per laag", "negative skin friction per layer"),
    "tension_layers": Text("trekweerstand per laag", "tension resistance per layer"),
    "settlement": Text("zakking", "settlement"),
    "soil_profile": Text("bodemprofiel", "soil profile"),
    "parameters": Text("parameters", "parameters"),
    "other": Text("overige tabel", "other table"),
}
EDITION = TITLES
DISCLAIMER = Text(
    "Deze toets ondersteunt het oordeel van een ingenieur en vervangt dat niet.",
    "This check supports an engineer's judgement and does not replace it.",
)

_STATISTIC: dict[Statistic, Text] = {
    "mean": Text("gemiddelde", "mean"),
    "min": Text("minimum", "minimum"),
    "max": Text("maximum", "maximum"),
    "deviation": Text("standaardafwijking", "standard deviation"),
    "variation": Text("variatiecoëfficiënt", "coefficient of variation"),
    "total": Text("totaal", "total"),
}
_LIMIT_STATE = {"uls": Text("UGT", "ULS"), "sls": Text("BGT", "SLS")}
_VARIANT = {"xi3": Text("ξ3", "ξ3"), "xi4": Text("ξ4", "ξ4"), "group": Text("paalgroep", "pile group")}
_MONTHS = Text(
    "januari februari maart april mei juni juli augustus september oktober november december",
    "January February March April May June July August September October November December",
)
_KEEP_CASE = {"paaltoets", *(known.symbol for known in QUANTITIES.values() if len(known.symbol) < 4)}
# Abbreviations of the Dutch name, which add nothing beside it.
_NO_SYMBOL = {"ppn", "mv", "gws", "pkn", "bk", "ok", "bk pos.", "ok pos.", "bk neg.", "ok neg.", "stijf", "lijn", "%"}
_UNKNOWN = Text("onbekende grootheid", "unknown quantity")


def same(text: str) -> Text:
    """Words from the report, which are not translated."""
    return Text(text, text)


def joined(parts: Iterable[Text], separator: str = ", ") -> Text:
    parts = [part for part in parts if part.nl]
    return Text(separator.join(part.nl for part in parts), separator.join(part.en for part in parts))


def day(when: date) -> Text:
    return Text(*(f"{when.day} {names.split()[when.month - 1]} {when.year}" for names in (_MONTHS.nl, _MONTHS.en)))


def sentence(text: str) -> str:
    """With a capital, unless it starts with a symbol: αp is not Αp, and qb;max is not Qb;max."""
    first = text.partition(" ")[0].rstrip(",.:;")
    is_word = first.isalpha() and first.islower() and first[0].isascii() and first not in _KEEP_CASE
    return text[0].upper() + text[1:] if is_word else text


def counted(count: int, one: Text, many: Text) -> Text:
    return same(str(count)) + (one if count == 1 else many)


def level(value: float) -> Text:
    return localised(f"NAP {value + 0.0:+.2f} m")


def pages(numbers: Iterable[int], most: int = 8) -> Text:
    """`blz. 2, 4–7`; empty for none."""
    runs: list[list[int]] = []
    for page in sorted(set(numbers)):
        if runs and page == runs[-1][1] + 1:
            runs[-1][1] = page
        else:
            runs.append([page, page])
    listed = [str(first) if first == last else f"{first}–{last}" for first, last in runs]
    where = ", ".join(listed[:most]) + (", …" if listed[most:] else "")
    return Text(f"blz.\u00a0{where}", f"p.\u00a0{where}") if listed else same("")


def pile(pile: Pile) -> Text:
    """Its size: `Ø 273/300 mm`, `vierkant 250 mm`. Empty when the report gives none."""
    sizes = [f"{round(size * 1000, 1):g}" for size in dict.fromkeys((pile.shaft, pile.base)) if size]
    if not sizes:
        return same("")
    size = localised("/".join(sizes) + (f" × {pile.long_side * 1000:.0f}" if pile.long_side else "") + " mm")
    if pile.shape == "round":
        return same("Ø") + size
    return Text("vierkant", "square") + size if pile.shape == "square" else size


@lru_cache(maxsize=1024)
def scope(scope: Scope) -> Text:
    """What a value belongs to: `sondering DKM-1, Ø 273 mm, punt NAP -7,50 m`. Empty when nothing is known."""
    parts = (
        scope.cpt and Text("sondering", "CPT") + same(scope.cpt),
        scope.pile and pile(scope.pile),
        scope.tip_level is not None and Text("punt", "tip") + level(scope.tip_level),
        scope.layer is not None and Text("laag", "layer") + same(str(scope.layer)),
        scope.direction == "tension" and Text("trek", "tension"),
        scope.limit_state and _LIMIT_STATE[scope.limit_state],
        scope.variant and _VARIANT.get(scope.variant, same(scope.variant)),
        scope.statistic and _STATISTIC[scope.statistic],
    )
    return joined(part for part in parts if isinstance(part, Text))


def effect(effect: Effect) -> Text:
    """`onveilige kant: 45 kN (12,0 %) te hoog`."""
    size = effect_size(effect)
    if not size.nl:
        return SIDE[effect.side]
    direction = Text("te hoog", "too high") if effect.side == "unsafe" else Text("te laag", "too low")
    subject = Text("belasting", "load") if effect.subject else Text("draagkracht", "capacity")
    return joined((SIDE[effect.side], subject + size + direction), ": ")


def effect_size(effect: Effect) -> Text:
    """`45 kN (12,0 %)`, of the right value; empty when there is no effect or its size is not known."""
    if effect.side not in ("unsafe", "safe") or effect.kn is None or not math.isfinite(effect.kn):
        return same("")
    return kn_and_share(effect.kn, effect.percent_of_right)


def kn_and_share(kn: float, percent: float | None) -> Text:
    size = number(abs(kn), 0 if abs(kn) >= 10 else 1) + same("kN")
    if percent is None or not abs(percent) < 1000:  # of next to nothing, a percentage says nothing
        return size
    return size + same("({share} %)").format(share=number(abs(percent), 0 if abs(percent) >= 100 else 1))


def quantity(value: Value) -> Text:
    """`netto draagkracht Rc;net;d`, or the printed label of a number that was not understood."""
    known = QUANTITIES.get(value.quantity or "")
    if known:
        return known.name if known.symbol in _NO_SYMBOL else known.name + same(known.symbol)
    return same(value.label) if value.label else _UNKNOWN


def symbol(value: Value) -> Text:
    known = QUANTITIES.get(value.quantity or "")
    return same(known.symbol) if known else quantity(value)


def unit(value: Value) -> str:
    """The unit to write after the number; empty for a ratio."""
    return "" if value.unit in (None, "-") else str(value.unit)


def digits(value: Value) -> Text:
    """The number with as many decimals as are printed; after a correction, the reviewer's number."""
    exact = round(value.value, value.decimals) == value.value
    return number(value.value, value.decimals) if exact else localised(f"{value.value:.10g}")


def printed(value: Value) -> Text:
    return digits(value) + same(unit(value)) if unit(value) else digits(value)


STANDING = {
    "proven": Text("lezing bewezen door sommen die kloppen", "reading proven by sums that hold"),
    "labelled": Text("gelezen volgens kop of label", "read by its header or label"),
    "guessed": Text("lezing is een gok", "the reading is a guess"),
}


def explanation(value: Value) -> Text:
    """How a number was recomputed, or why it was not."""
    working = value.working
    if working and value.status in ("verified", "discrepant"):
        remarks = [remark for remark in (working.latitude, value.reason) if remark]
        return joined((working.line, *remarks), " — ") if remarks else working.line
    return value.reason or STATUS_MEANING[value.status]


def clause(clause: str) -> str:
    """A clause with the norm's name, unless it names its own source."""
    return f"NEN 9997-1, {clause}" if re.match(r"\d|[A-Z]\.\d|(?i:tab|fig)", clause) else clause


def right_value(working: Working, value: Value) -> tuple[float, int] | None:
    """One number for the interval, in the printed unit, with the decimals that it bears.

    That is its middle; but of a band of accepted methods, or a bound, the end that is nearest to the printed number.
    """
    if working.formula.endswith(".cpt") or not math.isfinite(working.high - working.low):
        nearest = min(max(value.value, working.low), working.high)
        return (round(nearest, value.decimals), value.decimals) if math.isfinite(nearest) else None
    middle, decimals = (working.low + working.high) / 2, value.decimals
    while (
        decimals
        and working.high - working.low > 5 * 10**-decimals
        and working.low <= round(middle, decimals - 1) <= working.high
    ):
        decimals -= 1
    return round(middle, decimals), decimals


def recomputed(working: Working, value: Value | None = None) -> Text:
    """`234,4 … 235,6 kN`: the interval, with one digit more than `value` is printed with."""
    decimals = value.decimals + 1 if value else 2
    low, high = (number(end, decimals) if math.isfinite(end) else None for end in (working.low, working.high))
    if low and high:
        ends = low if low == high else low + same("…") + high
    elif low:
        ends = same("≥") + low
    else:
        ends = same("≤") + high if high else same("?")
    return joined((ends, same(unit(value) if value else "")), " ")
