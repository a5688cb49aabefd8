"""A rule's word on one value."""

from dataclasses import dataclass

from paaltoets.model import (
    Status,
    Text,
    Working,
)


@dataclass(frozen=True, slots=True)
class Outcome:
    """A rule's word on one value. `discrepant` is never overruled; `verified` replaces `input` and `unchecked`."""

    value: str
    status: Status
    working: Working | None = None
    reason: Text | None = None
