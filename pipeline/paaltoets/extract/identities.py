"""Names a column of forces whose header is not known, where it is plainly the sum or difference of two others."""

from collections.abc import Sequence

from paaltoets.extract.fields import Field

# (quantity, first, sign, second)
_IDENTITIES = (
    ("Rc_cal", "Rb_cal", 1, "Rs_cal"),
    ("Rc_net_d", "Rc_d", -1, "Fnk_d"),
    ("Fnk_d", "Rc_d", -1, "Rc_net_d"),
    ("Rc_d", "Rc_net_d", 1, "Fnk_d"),
)
_FEWEST_ROWS = 3
_HOLDS = 0.7


def name_by_identity(fields: Sequence[Field]) -> None:
    for item in fields:
        if not item.is_unknown or item.unit not in ("kN", "MN", None):
            continue
        known = {other.quantity: other for other in fields if other.case == item.case}
        for quantity, first, sign, second in _IDENTITIES:
            is_missing = quantity not in known and {first, second} <= known.keys()
            if is_missing and _holds(item, known[first], sign, known[second]):
                item.quantity, item.unit, item.by_identity = quantity, item.unit or known[first].unit, True
                break


def _holds(item: Field, first: Field, sign: int, second: Field) -> bool:
    columns = [[cell.numbers[0] for cell in column.cells if cell.numeric] for column in (item, first, second)]
    if len({len(column) for column in columns}) > 1:
        return False
    hits = [
        own.value
        for own, a, b in zip(*columns, strict=True)
        if abs(a.value + sign * abs(b.value) - abs(own.value)) <= (own.step + a.step + b.step) / 2
    ]
    is_constant = len({number.value for number in columns[1]}) < _FEWEST_ROWS
    return not is_constant and len(hits) >= max(_FEWEST_ROWS, _HOLDS * len(columns[0]))
