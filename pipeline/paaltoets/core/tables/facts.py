"""A value of the norm, with where it stands and how sure we are of it."""

from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

Edition = Literal["1991", "2006", "2012", "2017", "2025"]
EDITIONS: tuple[Edition, ...] = ("1991", "2006", "2012", "2017", "2025")
TITLES: dict[Edition, str] = {
    "1991": "NEN 6743:1991",
    "2006": "NEN 6743-1:2006",
    "2012": "NEN 9997-1:2011+C1:2012",
    "2017": "NEN 9997-1:2016+C2:2017",
    "2025": "NEN 9997-1:2025",
}

# The values come from programs, reports and pages that apply the norm, not from its text.
# confirmed: two independent sources agree, or a real report reproduces it.
Certainty = Literal["confirmed", "one_source", "memory"]

T_co = TypeVar("T_co", covariant=True)


@dataclass(frozen=True)
class Fact(Generic[T_co]):
    value: T_co
    clause: str  # numbered as in 2017, except for NEN 6743
    certainty: Certainty = "confirmed"

    @property
    def sure(self) -> bool:
        """Only a sure fact may fail a report."""
        return self.certainty == "confirmed"
