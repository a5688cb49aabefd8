"""What the letter says of the outcome, and what that outcome asks of the reviewer."""

from paaltoets.model import Text
from paaltoets.store.dossiers_state import Conclusion, Outcome
from paaltoets.web import pile_groups
from paaltoets.web.review import Review

REPLY_DAYS = 28  # what the form proposes
STANDARD_CONDITIONS = (
    Text(
        "U dient het definitieve palenplan uiterlijk drie weken voor de start van het funderingswerk bij ons in.",
        "You submit the final pile plan at least three weeks before the foundation work starts.",
    ),
    Text(
        "U laat de nog ontbrekende sonderingen maken en het advies daaraan toetsen, voordat de palen worden"
        " aangebracht.",
        "You have the missing CPTs made and the report checked against them, before the piles are installed.",
    ),
    Text(
        "De eerste paal wordt naast een sondering aangebracht, zodat de andere palen daarmee te vergelijken zijn.",
        "The first pile is installed next to a CPT, so that the other piles can be compared with it.",
    ),
    Text(
        "U houdt van elke paal een kalender- of boorstaat bij, en stuurt ons die na afloop toe.",
        "You keep a driving or drilling record of each pile, and send it to us afterwards.",
    ),
    Text(
        "U laat in de grond gevormde palen akoestisch doormeten, en stuurt ons de resultaten.",
        "You have piles that are cast in the ground tested for integrity, and send us the results.",
    ),
    Text(
        "U legt afwijkingen in plaats, puntniveau of paaltype aan ons voor, voordat u op de palen verder bouwt.",
        "You put any deviation in position, tip level or pile type to us, before building on the piles.",
    ),
)
_SENTENCES: dict[Outcome, Text] = {
    "approved": Text("Wij gaan akkoord met het funderingsadvies.", "We approve the foundation report."),
    "conditional": Text(
        "Wij gaan akkoord met het funderingsadvies, onder de voorwaarden in deze brief.",
        "We approve the foundation report, on the conditions in this letter.",
    ),
    "rejected": Text(
        "Wij gaan niet akkoord met het funderingsadvies. Wij vragen u een herzien advies in te dienen.",
        "We do not approve the foundation report. Please submit a revised report.",
    ),
    "more_information": Text(
        "Wij kunnen het funderingsadvies nog niet volledig beoordelen. Wij vragen u de gegevens aan te leveren die"
        " in deze brief staan.",
        "We cannot yet complete our review of the foundation report. Please supply the information that this letter"
        " asks for.",
    ),
}
_OF_AN_APPLICATION: dict[Outcome, Text] = {
    "approved": Text("Wij gaan akkoord met de stukken over de fundering.", "We approve the foundation documents."),
    "conditional": Text(
        "Wij gaan akkoord met de stukken over de fundering, onder de voorwaarden in deze brief.",
        "We approve the foundation documents, on the conditions in this letter.",
    ),
    "rejected": Text(
        "Wij gaan niet akkoord met de stukken over de fundering. Wij vragen u herziene stukken in te dienen.",
        "We do not approve the foundation documents. Please submit revised ones.",
    ),
    "more_information": Text(
        "Wij kunnen de fundering nog niet volledig beoordelen. Wij vragen u de gegevens aan te leveren die in deze"
        " brief staan.",
        "We cannot yet complete our review of the foundation. Please supply the information that this letter asks for.",
    ),
}


def objection(review: Review, outcome: Outcome) -> Text | None:
    """The failed test that this outcome goes against, as a subordinate clause. It then needs a reason."""
    if outcome in ("approved", "conditional") and pile_groups.fails(review):
        return Text("de belasting hoger is dan de draagkracht", "the load exceeds the capacity")
    unsafe = (f for f in review.result.findings if f.severity == "error" and f.effect.side == "unsafe")
    # Under conditions, the letter's own requests may be those conditions.
    if outcome == "approved" and any(review.ruling(finding) == "confirmed" for finding in unsafe):
        if review.is_application:
            return Text(
                "de stukken een fout aan de onveilige kant bevatten", "the files have an error on the unsafe side"
            )
        return Text("het advies een fout aan de onveilige kant bevat", "the report has an error on the unsafe side")
    return None


def standing(review: Review) -> Conclusion | None:
    """The conclusion that the letter may give. One that an earlier release took without its reason is none."""
    drawn = review.revision.standing_conclusion
    return None if drawn and not drawn.explanation and objection(review, drawn.outcome) else drawn


def sentence(review: Review, outcome: Outcome) -> Text:
    said = (_OF_AN_APPLICATION if review.is_application else _SENTENCES)[outcome]
    if against := objection(review, outcome):
        despite = Text(
            "Wij doen dat hoewel {against}, om de volgende reden.",
            "We do so although {against}, for the following reason.",
        )
        return said + despite.format(against=against)
    return said
