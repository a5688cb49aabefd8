"""The rules between the files of an application. `paaltoets.application` runs them; a policy names them like any."""

from paaltoets.model import Severity, Text
from paaltoets.rules.registry import RULES, Rule, between_files, rule


def _declared(topic: str, severity: Severity, title: Text, explanation: Text, clause: str | None = None) -> Rule:
    rule(f"plan-{topic}", title, clause, severity, explanation)(between_files)
    return RULES[f"plan-{topic}"][0]


TIP = _declared(
    "tip",
    "error",
    Text("Paalpuntniveau buiten het advies", "Tip level outside the advice"),
    Text(
        "Hoger dan elk berekend niveau is een fout; dieper of ertussen een waarschuwing.",
        "Above every calculated level is an error; below or between them, a warning.",
    ),
)
SIZE = _declared(
    "size",
    "error",
    Text("Paalafmeting buiten het advies", "Pile size outside the advice"),
    Text("Kleiner dan elke berekende afmeting is een fout.", "Smaller than every calculated size is an error."),
)
TYPE = _declared(
    "type",
    "warning",
    Text("Ander paaltype dan geadviseerd", "Another pile type than advised"),
    Text("De namen delen geen paalklasse.", "The names share no pile class."),
)
LOAD = _declared(
    "load",
    "error",
    Text("Paalbelasting boven de draagkracht", "Pile load above the capacity"),
    Text(
        "De zwakste sondering is maatgevend, tenzij het palenplan sonderingen noemt.",
        "The weakest CPT governs, unless the plan names CPTs.",
    ),
    "7.6.2.1",
)
TENSION = _declared(
    "tension",
    "error",
    Text("Trek zonder voldoende trekweerstand", "Tension without enough resistance"),
    Text("Het advies geeft geen of een lagere trekweerstand.", "The advice gives none, or less."),
    "7.6.3.1",
)
CAPACITY = _declared(
    "capacity",
    "error",
    Text("Te hoge draagkracht aangehouden", "Assumed capacity too high"),
    Text(
        "Bruto, of van een ander niveau of een andere sondering. Naar beneden afronden mag.",
        "Gross, or of another level or CPT. Rounding down is sound.",
    ),
)
DATUM = _declared(
    "datum",
    "error",
    Text("Peil en NAP verwisseld", "Peil taken for NAP"),
    Text(
        "Het niveau past alleen met het andere nulpunt bij het advies.",
        "The level fits the advice only with the other datum.",
    ),
)
LENGTH = _declared(
    "length",
    "error",
    Text("Paallengte volgt niet uit de niveaus", "Length does not follow from the levels"),
    Text(
        "Een vermelde overlengte telt mee, en 0,5 m extra mag.",
        "A stated extra length counts, and 0.5 m more is sound.",
    ),
)
CALCULATION = _declared(
    "calculation",
    "warning",
    Text("Palenplan wijkt af van de berekening", "Plan differs from the calculation"),
    Text(
        "De paal met dezelfde belasting is daar groter of dieper.",
        "There, the pile with this load is larger or deeper.",
    ),
)
CPT = _declared(
    "cpt",
    "warning",
    Text("Sondering ontbreekt", "Missing CPT"),
    Text("Het advies gebruikt haar; geen bestand bevat haar.", "The advice uses it; no file holds it."),
)
REVISION = _declared(
    "revision",
    "error",
    Text("Verouderde versie van het advies", "Older revision of the advice"),
    Text("Palenplan of berekening noemt een latere.", "The plan or calculation cites a later one."),
)
ADDRESS = _declared(
    "address",
    "warning",
    Text("Advies voor een ander adres", "Advice for another address"),
    Text("Straat of huisnummer verschilt; afkorten mag.", "Street or number differs; abbreviations are sound."),
)
