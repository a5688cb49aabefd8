"""result.json: a Result as text, and back."""

import json
import math
from dataclasses import is_dataclass
from functools import cache
from typing import Any

from paaltoets.model import FORMAT, Effect, Finding, Lang, Result, Scope, codec

_ALWAYS: dict[type, tuple[str, ...]] = {Scope: ("cpt", "tip_level")}  # written even when unknown
_AS_THEY_ARE = {str, int, bool, type(None)}
_ENCODER = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), allow_nan=False, check_circular=False)
_FIRST = ("format", "verdict", "version", "lang", "source", "about", "coverage", "findings", "gaps")


def result_json(result: Result, lang: Lang = "nl") -> str:
    """A line for each value, finding and table, so that two results compare well as text."""
    parts = {name: getattr(result, name) for name, _ in codec.defaults(Result)}
    parts |= {"lang": lang, "coverage": result.coverage}
    lines = ["{"]
    for key in dict.fromkeys((*_FIRST, *parts)):
        part = parts[key]
        if isinstance(part, tuple) and part:
            lines += [f'"{key}":[', *(f"{_line(item, lang)}," for item in part[:-1]), _line(part[-1], lang), "],"]
        else:
            lines.append(f'"{key}":{_line(part, lang)},')
    lines[-1] = lines[-1].removesuffix(",") + "\n}\n"
    return "\n".join(lines)


def load_result(text: str | bytes) -> Result:
    """The Result in a result.json of this or an earlier release; InputError when it holds none."""
    plain = codec.parse(text, FORMAT)
    for finding in _objects(plain.get("findings")):
        finding["message"] = finding.get("messages")
    for holder in (*_objects(plain.get("findings")), *_objects(plain.get("values"))):
        for working in _objects([holder.get("working")]):
            for end, unbounded in (("low", -math.inf), ("high", math.inf)):
                if working.get(end) is None:
                    working[end] = unbounded
    return codec.build(Result, plain)


def _objects(items: object) -> list[dict[str, Any]]:
    return [item for item in items if isinstance(item, dict)] if isinstance(items, list) else []


def _line(item: object, lang: Lang) -> str:
    # A PDF or a file name can hold half a surrogate pair, which JSON spells as an escape.
    return _ENCODER.encode(_plain(item, lang)).encode("utf-8", "backslashreplace").decode()


@cache
def _fields(kind: type) -> list[tuple[str, bool]]:
    """Each with whether it is written when it is None."""
    fields = codec.defaults(kind) if is_dataclass(kind) else ()
    return [(name, default is not None or name in _ALWAYS.get(kind, ())) for name, default in fields]


def _plain(obj: Any, lang: Lang) -> Any:
    """An optional field that is None is left out; JSON has no infinity, so an open end is null."""
    kind: type = type(obj)
    if kind in _AS_THEY_ARE or isinstance(obj, (str, int, dict)):
        return obj
    if isinstance(obj, float):
        return float(obj) if math.isfinite(obj) else None
    if isinstance(obj, (tuple, list)):
        return [item if type(item) is str else _plain(item, lang) for item in obj]
    if not (fields := _fields(kind)):
        return _plain(obj.tolist(), lang)  # a numpy number
    plain = {}
    for name, is_always_written in fields:
        value = getattr(obj, name)
        if type(value) not in _AS_THEY_ARE:
            value = _plain(value, lang)
        if is_always_written or value is not None:
            plain[name] = value
    if isinstance(obj, Finding):
        plain |= {"message": obj.message(lang), "messages": plain["message"]}
    elif isinstance(obj, Effect) and (share := _plain(obj.percent_of_right, lang)) is not None:
        plain["percent_of_right"] = share
    return plain
