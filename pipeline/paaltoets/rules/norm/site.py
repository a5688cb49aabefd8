"""The CPTs that a report knows."""

import re
from collections.abc import Iterable

from paaltoets.model import Value, cpt_key
from paaltoets.rules.context import Context


def cpt_names(ctx: Context) -> list[str]:
    """The CPTs that the report has numbers for, or the traces if those are more: the two spell names differently."""
    scoped = [value.scope.cpt for value in ctx.reading.values if value.quantity and value.scope.cpt]
    return max(distinct(dict.fromkeys(scoped)), distinct(trace.name for trace in ctx.traces), key=len)


def distinct(names: Iterable[str]) -> list[str]:
    """`01`, `DKM1+Hb1` and `01 - ontgraven` are one CPT."""
    found: dict[str, str] = {}
    for name in names:
        for part in re.split(r"\s+(?:en|and)\s+|\s*[,&]\s*", name):
            if key := site_key(part):
                found.setdefault(key, part)
    return [name for key, name in found.items() if not any(other.endswith(f".{key}") for other in found)]


def site_key(name: str) -> str:
    return cpt_key(re.split(r"\+|\s-\s+(?=[^\W\d])|\s\(", name)[0])


def same_cpt(a: str, b: str) -> bool:
    first, second = site_key(a), site_key(b)
    return first == second or first.endswith(f".{second}") or second.endswith(f".{first}")


def is_stiff(ctx: Context, near: Value) -> bool | None:
    """None when the report does not say."""
    if flag := ctx.find("stiff", near):
        return flag.amount == 1
    statements = ctx.statements("structure")
    here = [statement for statement in statements if statement.sheet == near.sheet] or statements
    return any(statement.meaning == "stiff" for statement in here) if here else None
