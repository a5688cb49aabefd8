"""Validation from plain rows to plain failures, so that another process can do it. Only a call loads pandas."""

import sys
from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple


class Failure(NamedTuple):
    check: str
    column: str | None  # None when the whole frame fails
    row: Hashable | None  # its label in the index; None when the whole column fails


class _Units(dict[str, str]):
    """Shared, since pandas makes a deep copy of a frame's `attrs` at every operation."""

    def __deepcopy__(self, memo: object) -> "_Units":
        return self


def failures_in(
    kind: str, rows: Mapping[tuple[int, int], Mapping[str, float]], units: Mapping[str, str]
) -> list[Failure]:
    """`rows` holds the amounts by (series, row), and then by quantity."""
    import pandas as pd

    from paaltoets_schemas.tables import MODELS, failures

    index = pd.MultiIndex.from_tuples(rows, names=["series", "row"])
    frame = pd.DataFrame(list(rows.values()), index=index, dtype="float64")
    frame.attrs["units"] = _Units(units)
    return failures(MODELS[kind], frame)


def load() -> None:
    """Do now what makes a first validation slow: pandera loads half of itself, and builds a schema, on first use."""
    with bare_pandera():
        for kind in ("parameters", "capacity"):
            failures_in(kind, {(0, 0): {"tip_level": 0.0}}, {})


@contextmanager
def bare_pandera() -> Iterator[None]:
    """pandera loads two libraries whenever they are installed, which costs half a second and serves nothing here."""
    modules: dict[str, Any] = sys.modules
    unloaded = [name for name in ("dask", "hypothesis") if name not in modules]
    modules.update(dict.fromkeys(unloaded))
    try:
        yield
    finally:
        for name in unloaded:
            del modules[name]
