"""The letter, from a review."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from paaltoets.model import Lang, Text
from paaltoets.render import wording
from paaltoets.render.advised import advice, unread
from paaltoets.render.checklist import questions
from paaltoets.render.letter import Letter
from paaltoets.web import pile_groups, words
from paaltoets.web.letter import conclusion, sentences
from paaltoets.web.letter.passages import Passage, Passages
from paaltoets.web.letter.points import Item, items
from paaltoets.web.review import Review

REQUEST = Text("Verzoek", "Request")
_INTRODUCTION = Text(
    "Geachte heer, mevrouw,\n\nWij hebben het funderingsadvies bij uw aanvraag getoetst aan NEN 9997-1{also}. In deze"
    " brief leest u de uitkomst.",
    "Dear Sir or Madam,\n\nWe have checked the foundation report in your application against NEN 9997-1{also}. This"
    " letter gives the outcome.",
)
_FRAME = {
    "subject": Text("Beoordeling funderingsadvies", "Review of the foundation report"),
    "conclusion_heading": Text("Conclusie", "Conclusion"),
    "remarks_heading": Text("Opmerkingen", "Remarks"),
    "scope_heading": Text("Wat wij hebben getoetst", "What we checked"),
    "farewell": Text("Met vriendelijke groet,", "Yours faithfully,"),
}
_COMPARED = {
    "site_investigation": Text("het grondonderzoek", "the site investigation"),
    "pile_plan": Text("het palenplan", "the pile plan"),
    "structural": Text("de constructieberekening", "the structural calculation"),
}
_CLOSING = Text(
    "Hebt u vragen over deze brief? Neem dan contact met ons op en noem daarbij het zaaknummer.",
    "If you have questions about this letter, please contact us and quote the case number.",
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
        "date": wording.day(date.today())(lang),
        "reviewer": drawn.event.reviewer if drawn else reviewer,
        "draft": "" if drawn else Text("CONCEPT", "DRAFT")(lang),
        "outcome": (words.OUTCOME[drawn.outcome] if drawn else Text("nog geen conclusie", "no conclusion yet"))(lang),
        "conclusion": Text("[Er is nog geen conclusie getrokken.]", "[No conclusion has been drawn yet.]")(lang),
    }
    texts = _FRAME | {
        "report": _report(review),
        "introduction": _introduction(review),
        "design_load": pile_groups.summary(review),
        "remarks": _lead(review, points, concluded=drawn is not None),
        "resolved": _resolved(review),
        "scope": _scope(review),
        "closing": _responsible(review) + _CLOSING,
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
            texts["reply"] = reply.format(day=wording.day(drawn.reply_by))
            essential.append("reply")
    fields |= {name: passages(name, text) for name, text in texts.items() if text.nl}
    letter = Letter(fields, tuple(item.words for item in points), REQUEST(lang), conditions, tuple(essential))
    return Composed(letter, points, passages.by_name)


def _introduction(review: Review) -> Text:
    roles = {member.role for member in review.revision.members}
    roles -= set() if review.result.planned_piles else {"pile_plan", "structural"}
    roles -= set() if any(use.cpt for use in review.result.cpts) else {"site_investigation"}
    others = [name for role, name in _COMPARED.items() if role in roles]
    if not others:
        return _INTRODUCTION.format(also="")
    listed = wording.joined(others[:-1]) + Text("en", "and") + others[-1] if others[1:] else others[0]
    return _INTRODUCTION.format(also=Text(", en vergeleken met {x}", ", and compared it with {x}").format(x=listed))


def _responsible(review: Review) -> Text:
    if review.is_application:
        return Text(
            "De opstellers blijven verantwoordelijk voor hun stukken.", "The authors remain responsible for their work."
        )
    return Text(
        "De opsteller blijft verantwoordelijk voor het advies.", "The author remains responsible for the report."
    )


def _lead(review: Review, points: Sequence[Item], *, concluded: bool) -> Text:
    what = Text("de stukken", "the documents") if review.is_application else Text("het advies", "the report")
    if len(points) == 1:
        return Text("Wij hebben één opmerking bij {what}.", "We have one remark on {what}.").format(what=what)
    if points:
        several = Text("Wij hebben de volgende opmerkingen bij {what}.", "We have the following remarks on {what}.")
        return several.format(what=what)
    if concluded:
        return Text("Wij hebben geen opmerkingen bij {what}.", "We have no remarks on {what}.").format(what=what)
    return Text("[Er is nog geen bevinding bevestigd.]", "[No finding has been confirmed yet.]")


def _report(review: Review) -> Text:
    about, facts = review.result.about, []
    if about.project_number:
        facts.append(Text("kenmerk", "reference") + wording.same(about.project_number))
    if about.date and len(about.date) == len("2000-01-01"):
        facts.append(wording.day(date.fromisoformat(about.date)))
    name = wording.same(f"‘{review.revision.report.name.rpartition('/')[2]}’")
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
    gaps = [gap for gap in result.gaps if (gap.blocking or gap.kind in ("table", "column")) and gap.page]
    if (where := review.where([*gaps, *unread(result)])).nl:
        line = Text("Niet alle getallen op {where} zijn getoetst.", "Not all numbers on {where} were checked.")
        if review.revision.check.members:
            line = Text("Niet alle getallen zijn getoetst ({where}).", "Not all numbers were checked ({where}).")
        parts.append(line.format(where=where))
    if shut := [each.name for each in result.documents if each.remark and not each.pages]:
        line = Text("Deze bestanden konden wij niet lezen: {names}.", "We could not read these files: {names}.")
        parts.append(line.format(names=", ".join(shut)))
    if review.is_application and not result.planned_piles:
        parts.append(
            Text(
                "Het palenplan hebben wij niet met het advies kunnen vergelijken.",
                "We could not compare the pile plan with the report.",
            )
        )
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
