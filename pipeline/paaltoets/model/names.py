"""CPT names: reports, files and plots each spell them in their own way."""

import re
from functools import cache


@cache
def cpt_key(name: str) -> str:
    """The name without case, separators and leading zeros: `DKM-01` and `dkm 1` are the same CPT."""
    parts = re.findall(r"[^\W\d_]+|\d+", name.lower())
    parts = parts[1:] if len(parts) > 1 and parts[0] in ("sond", "sondering") else parts
    return ".".join(part.lstrip("0") or "0" if part.isdigit() else part for part in parts)


@cache
def cpt_keys(names: str) -> frozenset[str]:
    """The keys of the CPTs in a scope, which may name several: `S01 en S02`."""
    return frozenset(cpt_key(name) for name in re.split(r"\s+(?:en|and)\s+|\s*[,&]\s*", names) if name)
