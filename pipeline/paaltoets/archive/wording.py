"""The words that the list, the overview and the diff share."""

from datetime import datetime

from paaltoets.archive.history import Setup
from paaltoets.archive.summary import Brief, FileVerdict, Loss, Summary
from paaltoets.model import Effect, Text
from paaltoets.render import wording

VERDICT: dict[FileVerdict, Text] = {
    "discrepancies": wording.VERDICT["discrepancies"],
    "incomplete": wording.VERDICT["incomplete"],
    "failed": Text("Mislukt", "Failed"),
    "pending": Text("Nog niet verwerkt", "Not done yet"),
    "consistent": wording.VERDICT["consistent"],
}


def size(effect: Brief | Loss | None) -> Text:
    """`45 kN (12,0 %)`; empty when there is none."""
    if effect is None:
        return wording.same("")
    if effect.kn is None and isinstance(effect, Brief):
        return Text("omvang onbekend", "size unknown")
    if isinstance(effect, Loss) and effect.kn is not None:  # "x % lower" is of the printed capacity
        return wording.kn_and_share(effect.kn, effect.percent)
    return wording.effect_size(Effect("unsafe", effect.kn, effect.percent))


def recomputed(summary: Summary) -> tuple[int, int]:
    """How many of the numbers were recomputed, and how many were read."""
    coverage = summary.coverage
    return coverage.get("verified", 0) + coverage.get("discrepant", 0), sum(coverage.values())


def moment(stored: str) -> str:
    """In the reader's own time zone."""
    return datetime.fromisoformat(stored).astimezone().strftime("%Y-%m-%d %H:%M")


def settings(setup: Setup) -> list[str]:
    """The version, and the options that were not at their default."""
    options = (
        f"paaltoets {setup.version}",
        setup.ocr != "auto" and f"--ocr {setup.ocr}",
        setup.edition and f"--edition {setup.edition}",
        setup.policy and f"--policy {setup.policy_name}",
        setup.vocabulary and "--vocabulary",
    )
    return [option for option in options if option]
