"""The model's types as JSON bytes and back, for the store and for other processes."""

import json
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from typing import Any, TypeVar

from paaltoets.model.text import InputError, Text

T = TypeVar("T")

_FORMAT = 1
_DAMAGED = Text("De opgeslagen gegevens zijn beschadigd.", "The stored data is damaged.")
_NEWER = Text(
    "Deze gegevens zijn opgeslagen door een nieuwere versie van paaltoets; werk paaltoets bij.",
    "This data was stored by a newer version of paaltoets; update paaltoets.",
)


def dumps(obj: object) -> bytes:
    """Any model object, or a tuple of them. Fields that hold their default are left out."""
    text = json.dumps({"format": _FORMAT, "data": obj}, default=_shallow, ensure_ascii=False, separators=(",", ":"))
    # A PDF or a file name can hold half a surrogate pair, which JSON spells as an escape.
    return text.encode("utf-8", "backslashreplace")


def loads(cls: type[T], data: bytes | str) -> T:
    """What `dumps` was given. `cls` is its type: `Document`, or `tuple[Trace, ...]`."""
    return build(cls, parse(data, _FORMAT).get("data"))


def parse(data: bytes | str, known_format: int) -> dict[str, Any]:
    """A JSON object with a `format` that this release knows."""
    try:
        parsed = json.loads(data.removeprefix("\ufeff") if isinstance(data, str) else data)
    except (ValueError, RecursionError) as error:
        raise InputError(_DAMAGED) from error
    if not isinstance(parsed, dict) or not isinstance(parsed.get("format"), int):
        raise InputError(_DAMAGED)
    if parsed["format"] > known_format:
        raise InputError(_NEWER)
    return parsed


def build(cls: type[T], plain: object) -> T:
    """Dicts and lists as the model's types, checked against their annotations. Unknown keys are ignored."""
    try:
        built: T = _adapter(cls).validate_python(plain)
    except ValueError as error:
        raise InputError(_DAMAGED) from error
    return built


@cache
def defaults(cls: type) -> tuple[tuple[str, object], ...]:
    """The name and default of each field of a dataclass."""
    return tuple((field.name, field.default) for field in fields(cls))


def _shallow(obj: Any) -> Any:
    if is_dataclass(obj):
        kind: type = type(obj)
        return {
            name: value
            for name, default in defaults(kind)
            if (value := getattr(obj, name)) is not default and (default is MISSING or value != default)
        }
    if hasattr(obj, "tolist"):  # a numpy number
        return obj.tolist()
    raise TypeError(f"cannot store a {type(obj).__name__}")


def _new_adapter(cls: Any) -> Any:
    from pydantic import TypeAdapter

    return TypeAdapter(cls)


_adapter: Any = cache(_new_adapter)
