"""The letter, from a review."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from paaltoets.model import Lang, Text
from paaltoets.render import wording
from paaltoets.render.advised import advice, unread
from paaltoets.render.checklist import questions
from paaltoets.render.letter import Letter
from paaltoets.web import design_load, words
from paaltoets.web.letter import conclusion, sentences
from paaltoets.web.letter.passages import Passage, Passages
from paaltoets.web.letter.points import Item, items
from paaltoets.web.review import Review

REQUEST = Text("Verzoek", "Request")
_INTRODUCTION = Text(
    "Geachte heer, mevrouw,\n\nWij hebben het funderingsadvies bij uw aanvraag getoetst aan NEN 9997-1. In deze brief"
    " leest u de uitkomst.",
    "Dear Sir or Madam,\n\nWe have checked the foundation report in your application against NEN 9997-1. This letter"
    " gives the outcome.",
)
_CLOSING = Text(
    "De opsteller blijft verantwoordelijk voor het advies. Hebt u vragen over deze brief? Neem dan contact met ons op"
    " en noem daarbij het zaaknummer.",
    "The author remains responsible for the report. If you have questions about this letter, please contact us and"
    " quote the case number.",
)


@dataclass(frozen=True, slots=True)
class Composed:
    letter: Letter
    items: list[Item]
    passages: dict[str, Passage]  # by name; that of a whole field is the field's


def compose(review: Review, reviewer: str, lang: Lang) -> Composed:
    """Until a conclusion stands it is a draft, and says so."""
    revision, details, drawn = review.revision, review.dossier.details, conclusion.standing(review)
    passages = Passages(revision, lang)
    points = items(review, passages)
    fields = {
        "case_number": details.case_number,
        "address": details.address,
        "applicant": details.applicant or Text("Aan de aanvrager", "To the applicant")(lang),
        "date": words.day(date.today())(lang),
        "reviewer": drawn.event.reviewer if drawn else reviewer,
        "draft": "" if drawn else Text("CONCEPT", "DRAFT")(lang),
        "outcome": (words.OUTCOME[drawn.outcome] if drawn else Text("nog geen conclusie", "no conclusion yet"))(lang),
        "conclusion": Text("[Er is nog geen conclusie getrokken.]", "[No conclusion has been drawn yet.]")(lang),
    }
    texts = {
        "report": _report(review),
        "introduction": _INTRODUCTION,
        "design_load": design_load.summary(review, revision.load) if revision.load else wording.same(""),
        "remarks": _lead(points, concluded=drawn is not None),
        "resolved": _resolved(review),
        "scope": _scope(review),
        "closing": _CLOSING,
    }
    conditions: tuple[str, ...] = ()
    essential = []
    if drawn:
        fields["explanation"], texts["conclusion"] = drawn.explanation, conclusion.sentence(review, drawn.outcome)
        essential += ["explanation"] if conclusion.objection(review, drawn.outcome) else []
        if drawn.conditions:
            lines = passages("conditions", wording.same("\n".join(drawn.conditions))).splitlines()
            conditions = tuple(line for line in lines if line.strip())
        if conditions:
            fields["conditions"] = Text("Onze voorwaarden zijn:", "Our conditions are:")(lang)
            essential.append("conditions")
        if drawn.reply_by:
            reply = Text("Wij ontvangen uw reactie graag uiterlijk {day}.", "Please reply by {day}.")
            texts["reply"] = reply.format(day=words.day(drawn.reply_by))
            essential.append("reply")
    fields |= {name: passages(name, text) for name, text in texts.items() if text.nl}
    letter = Letter(fields, tuple(item.words for item in points), REQUEST(lang), conditions, tuple(essential))
    return Composed(letter, points, passages.by_name)


def _lead(points: Sequence[Item], *, concluded: bool) -> Text:
    if len(points) == 1:
        return Text("Wij hebben één opmerking bij het advies.", "We have one remark on the report.")
    if points:
        return Text(
            "Wij hebben de volgende opmerkingen bij het advies.", "We have the following remarks on the report."
        )
    if concluded:
        return Text("Wij hebben geen opmerkingen bij het advies.", "We have no remarks on the report.")
    return Text("[Er is nog geen bevinding bevestigd.]", "[No finding has been confirmed yet.]")


def _report(review: Review) -> Text:
    about, facts = review.result.about, []
    if about.project_number:
        facts.append(Text("kenmerk", "reference") + wording.same(about.project_number))
    if about.date and len(about.date) == len("2000-01-01"):
        facts.append(words.day(date.fromisoformat(about.date)))
    name = wording.same(f"‘{review.revision.report.name}’")
    return name + wording.same("({facts})").format(facts=wording.joined(facts)) if facts else name


def _resolved(review: Review) -> Text:
    """Only what the applicant was told of, and only causes of which nothing is left."""
    if review.comparison is None or review.previous is None:
        return wording.same("")
    fate = {change.old.id: change.fate for change in review.comparison.findings if change.old}
    told = items(Review(review.dossier, review.previous, review.comparison.old), Passages(review.previous, "nl"))
    fates = [{fate[finding.id] for finding in item.findings} for item in told]
    done, unknown = fates.count({"resolved"}), sum("unconfirmed" in each for each in fates)
    parts = []
    if done:
        line = Text(
            "Van onze opmerkingen bij de vorige versie {verb} er {count} in deze versie verwerkt.",
            "Of our remarks on the previous version, {count} {verb} been addressed in this one.",
        )
        parts.append(line.format(count=done, verb=Text("is", "has") if done == 1 else Text("zijn", "have")))
    if unknown:
        line = Text(
            "Bij {count} van onze eerdere opmerkingen konden wij niet vaststellen of het advies is aangepast.",
            "For {count} of our earlier remarks, we could not establish whether the report was amended.",
        )
        parts.append(line.format(count=unknown))
    return wording.joined(parts, " ")


def _scope(review: Review) -> Text:
    result = review.judged
    parts = [_capacities(review)]
    gaps = [gap.page for gap in result.gaps if gap.blocking or gap.kind in ("table", "column")]
    if (where := words.pages([*gaps, *(value.page for value in unread(result))])).nl:
        line = Text("Niet alle getallen op {where} zijn getoetst.", "Not all numbers on {where} were checked.")
        parts.append(line.format(where=where))
    if questions(review.result)[2].answer == "unanswered":
        parts.append(
            Text(
                "De conusweerstanden hebben wij uit het advies overgenomen en niet met de sonderingen vergeleken.",
                "We took the cone resistances from the report, and did not compare them with the CPTs.",
            )
        )
    factors = [correction for correction in review.revision.check.corrections if correction.kind == "factor"]
    return wording.joined([*parts, sentences.supplied([review.corrected(factor) for factor in factors])], " ")


def _capacities(review: Review) -> Text:
    advised = advice(review.judged)
    if not advised.recomputed:
        return Text(
            "De geadviseerde draagkrachten hebben wij niet kunnen narekenen.",
            "We could not recompute the advised capacities.",
        )
    if advised.is_whole:
        every = Text("alle {n} geadviseerde draagkrachten", "all {n} advised capacities")
        what = every if advised.total > 1 else Text("de geadviseerde draagkracht", "the advised capacity")
    elif advised.is_counted:
        what = Text("{n} van de {total} geadviseerde draagkrachten", "{n} of the {total} advised capacities")
    elif advised.left:
        what = Text(
            "{n} van de ten minste {total} geadviseerde draagkrachten", "{n} of at least {total} advised capacities"
        )
    else:
        what = Text("{n} van de geadviseerde draagkrachten", "{n} of the advised capacities")
    line = Text("Wij hebben {what} nagerekend.", "We recomputed {what}.")
    line = line.format(what=what.format(n=advised.recomputed, total=advised.total))
    if advised.left:
        rest = Text(
            "Bij de overige ({where}) was dat niet mogelijk.", "For the others ({where}) that was not possible."
        )
        return line + rest.format(where=words.pages(value.page for value in advised.left))
    if not advised.is_counted:
        return line + Text("Mogelijk geeft het advies er meer.", "The report may give more.")
    return line
