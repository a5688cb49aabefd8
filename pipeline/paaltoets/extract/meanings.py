"""What a label means in its sentence, and at this point of the calculation."""

import re
from collections.abc import Sequence

from paaltoets.extract.cases import cpts_in
from paaltoets.extract.drafts import SIZES
from paaltoets.extract.kinds import IN_TENSION
from paaltoets.extract.labels import Labelled
from paaltoets.extract.mentions import Sentence
from paaltoets.extract.numbers import Number
from paaltoets.extract.sheets import Sheets
from paaltoets.extract.vocabulary import Meaning

_DIVIDED = re.compile(r"deling|gedeeld|delen|divid|factor", re.I)
_SUBTRACTED = re.compile(
    r"\bnet|kleef|aftrek|verminder|minus|negative|drag|deduct|subtract|toelaat|allow|beschikb", re.I
)
_OF_FRICTION = re.compile(r"neg\w*\.? (?:kleef|skin|fric)|down.?drag", re.I)
_OF_CAPACITY = re.compile(r"draag|weerstand|capacit|resist|materia", re.I)
_MEAN_PERIMETER = re.compile(r"(?:gemiddelde|gem\.|mean|average) (?:\w*omtrek|perimeter|circumference)", re.I)
_LOAD_FACTOR = re.compile(r"(?:belastings?factor van|load factor of) $")
_CAP = re.compile(r"(?:maximum (?:van|of)|maxim(?:aal|um)|max\.|begrensd op|limited to|ten hoogste|at most) $")
_PILE_AT = re.compile(r"(?:paal|palen|buis|pile)\b[^,;.]{0,20}\d(?: mm)?(?: op| at|,) (?:N\.?A\.?P|-\d)")
_OF_TRAJECTORIES = re.compile(r"koppejan|traject|(?:cone|three) averages|conusgemiddelden", re.I)


def quantities_of(group: Sequence[Number], found: Labelled, sentence: Sentence, sheets: Sheets) -> list[str | None]:
    """For numbers that share a label: what the label says, unless the numbers or their sentence say otherwise."""
    quantity, first, text = found.meaning and found.meaning.quantity, group[0], sentence.span.text
    if quantity == "qc" and len(group) == 3 and _OF_TRAJECTORIES.search(sentence.text):
        return ["qc_I", "qc_II", "qc_III"]
    follows_friction = any(item.quantity in ("k_nk", "fnk_k", "Fnk_k") for item in sentence.drafts)
    if quantity is None and follows_friction and found.unit is None and _LOAD_FACTOR.search(found.label):
        return ["gamma_nk"] * len(group)
    at_the_pile = _PILE_AT.search(text, sentence.start, first.end)
    if quantity is None and first.is_level and at_the_pile and first.start - at_the_pile.end() < 4:
        return ["tip_level"] * len(group)
    if quantity == "qs" and found.unit in ("MPa", "N/mm²", "MN/m²") and first.value > 1 and not found.is_parameter:
        return ["qc_shaft"] * len(group)  # no soil gives such friction
    if quantity == "qb_max" and len(group) == 1 and first.value == 15 and _CAP.search(text[: first.start]):
        return ["qb_limit"]
    return [_in_context(found.meaning, sentence, sheets)] * len(group)


def _in_context(meaning: Meaning | None, sentence: Sentence, sheets: Sheets) -> str | None:
    """Words that fit several quantities mean the next step of the calculation that is under way."""
    if meaning is None:
        return None
    quantity, sheet = meaning.quantity, sheets.current
    so_far = [
        item.quantity
        for item in (*sheet.drafts[-40:], *sentence.drafts)
        if item.table is None or item.case.statistic == "total"
    ]
    forces = [name for name in so_far if name and name[0] in "RF"]
    if quantity == "F_base" and not {"F_total", "F_net"} & set(so_far):
        return "Rb_cal"
    if meaning.by != "symbol":
        if quantity == "Rb_cal" and {"F_total", "F_net"} & set(forces[-2:]) and not _OF_CAPACITY.search(sentence.text):
            return "F_base"
        if quantity == "gamma_t" and _OF_FRICTION.search(sentence.text) and not _OF_CAPACITY.search(sentence.text):
            return "gamma_nk"
        # What `remains` is net only after a subtraction, not after a division by factors.
        if quantity == "Rc_net_d" and _DIVIDED.search(sentence.text) and not _SUBTRACTED.search(sentence.text):
            return "Rc_d"
        if (
            sheet.topic == "tension"
            and quantity in IN_TENSION
            and not re.search("druk|compr", sentence.text, re.I)
            and not {"Rb_cal", "qb_max"} & set(so_far)
        ):
            return IN_TENSION[quantity]
        if quantity in ("Rc_d", "Rc_k", "Rc_cal") and not re.search(
            r"draag|weerstand|capacit|resist", sentence.text, re.I
        ):
            if forces[-1:] == ["Fnk_k"] and quantity == "Rc_d":
                return "Fnk_d"
            if sheet.topic == "nsf" and "Rb_cal" not in so_far:
                return "Fnk_d" if quantity == "Rc_d" else "Fnk_k"
            if not {"Rb_cal", "Rs_cal", "Rc_cal", "Rc_k"} & set(forces):
                return None
    if quantity == "O_s" and _MEAN_PERIMETER.search(sentence.text) and _OF_FRICTION.search(sentence.text):
        return None  # of a tapered pile's upper part, not of the shaft that bears
    if quantity == "capacity":
        return "Rc_cal" if set(forces[-2:]) == {"Rb_cal", "Rs_cal"} or meaning.statistic else None
    if quantity == "qc":
        return (
            "qc_shaft"
            if ({"delta_L", "friction_top", "alpha_s"} & set(so_far) and "qc_III" in so_far)
            or re.search(r"schacht|shaft|wrijving|friction|kleef", sentence.text, re.I)
            else "qc"
        )
    if quantity == "level":
        return (
            "tip_level"
            if re.search(r"\d [kM]N\b(?!/)|(?:paal|palen|pile).*(?:niveau|level|diepte)", sentence.text, re.I)
            or (any(item.quantity in SIZES for item in sentence.drafts) and cpts_in(sentence.text))
            or _PILE_AT.search(sentence.text)
            or (sheet.is_finished and sheet.case.tip is not None and re.match(r"(?:At|Op) (?:NAP|-)", sentence.text))
            else None
        )
    return quantity
