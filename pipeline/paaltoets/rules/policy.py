"""A municipality's own choices: rules switched off, other severities and local limits."""

import hashlib
from collections.abc import Collection
from dataclasses import dataclass, fields
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from paaltoets.model import InputError, Severity, Text, localised
from paaltoets.model.user_files import read_toml
from paaltoets.rules.codes import GRAVEST

FORMAT = 1

SEVERITY_NAMES: dict[Severity, Text] = {
    "note": Text("opmerking", "note"),
    "warning": Text("waarschuwing", "warning"),
    "error": Text("fout", "error"),
}
_MILD_TO_GRAVE = list(SEVERITY_NAMES)


@dataclass(frozen=True, slots=True)
class Limits:
    """Local limits. The field names are the keys of the file's `[limits]` table."""

    max_qb_mpa: float | None = None
    max_shaft_percent_of_base: float | None = None
    driven_displacement_only: bool = False
    min_cpts: int | None = None
    max_cpt_spacing_m: float | None = None
    min_cpt_depth_below_tip_m: float | None = None


# The range that makes sense (it catches a slip in the unit), and how the limit is told to the reader.
_LIMITS: dict[str, tuple[float, float, Text]] = {
    "max_qb_mpa": (1, 15, Text("qb;max ten hoogste {x} MPa", "qb;max at most {x} MPa")),
    "max_shaft_percent_of_base": (
        5,
        1000,
        Text("schachtwrijving ten hoogste {x} % van de puntdraagkracht", "shaft at most {x} % of the base resistance"),
    ),
    "min_cpts": (1, 100, Text("ten minste {x} sonderingen", "at least {x} CPTs")),
    "max_cpt_spacing_m": (1, 200, Text("sonderingen ten hoogste {x} m uit elkaar", "CPTs at most {x} m apart")),
    "min_cpt_depth_below_tip_m": (
        0.5,
        50,
        Text("sonderingen tot ten minste {x} m onder de punt", "CPTs to at least {x} m below the tip"),
    ),
}


@dataclass(frozen=True, slots=True)
class Policy:
    name: str = ""
    off: tuple[str, ...] = ()
    severities: tuple[tuple[str, Severity], ...] = ()
    limits: Limits = Limits()

    @property
    def fingerprint(self) -> str:
        """Equal for equal settings, however the file spells them."""
        limits = [(field.name, float(x)) for field in fields(self.limits) if (x := getattr(self.limits, field.name))]
        settings = (self.name, sorted(self.off), sorted(self.severities), limits)
        return hashlib.sha256(repr(settings).encode()).hexdigest()[:16]

    def enabled(self, code: str) -> bool:
        return code not in self.off

    def severity(self, code: str, given: Severity) -> Severity:
        """What a rule itself marks as milder than its gravest (the safe side, a doubt) is never raised."""
        chosen = dict(self.severities).get(code)
        if chosen is None:
            return given
        if code in GRAVEST and given != GRAVEST[code]:
            return min(given, chosen, key=_MILD_TO_GRAVE.index)
        return chosen

    def remarks(self) -> tuple[Text, ...]:
        """What this policy changes, a sentence each."""
        changes = [Text("regel {code} staat uit", "rule {code} is switched off").format(code=code) for code in self.off]
        for code, severity in self.severities:
            change = Text("regel {code} telt als {severity}", "rule {code} counts as {severity}")
            changes.append(change.format(code=code, severity=SEVERITY_NAMES[severity]))
        for key, (_, _, wording) in _LIMITS.items():
            if (limit := getattr(self.limits, key)) is not None:
                changes.append(wording.format(x=localised(f"{limit:g}")))
        if self.limits.driven_displacement_only:
            changes.append(Text("alleen geheide grondverdringende palen", "driven displacement piles only"))
        line = Text("Beleid{name}: {change}.", "Policy{name}: {change}.")
        return tuple(line.format(name=f" {self.name}" if self.name else "", change=change) for change in changes)


def load_policy(path: Path | None) -> Policy:
    """The policy in a TOML file, or the default one for None. Raises InputError on anything not understood."""
    if path is None:
        return Policy()
    try:
        return _policy(read_toml(path, may_be_empty=False))
    except InputError as error:
        where = Text("Beleidsbestand {name}: {cause}", "Policy file {name}: {cause}")
        raise InputError(where.format(name=path.name or str(path), cause=error.text)) from None


def _refusal(nl: str, en: str, **parts: Text | str | int) -> InputError:
    return InputError(Text(nl, en).format(**parts))


def _policy(settings: dict[str, Any]) -> Policy:
    if settings.get("format", FORMAT) != FORMAT:
        raise _refusal(
            "format = {given} is onbekend; deze versie leest format = {known}.",
            "format = {given} is unknown; this version reads format = {known}.",
            given=repr(settings["format"]),
            known=FORMAT,
        )
    _refuse_unknown_keys(settings, ("format", "name", "off", "severity", "limits"), "")
    name, off = settings.get("name", ""), settings.get("off", [])
    if not isinstance(name, str):
        raise _refusal("name moet tekst tussen aanhalingstekens zijn.", "name must be text in quotes.")
    if not isinstance(off, list) or not all(isinstance(code, str) for code in off):
        raise _refusal('off moet een lijst zijn, zoals ["norm-xi"].', 'off must be a list, such as ["norm-xi"].')
    severities = _table(settings, "severity")
    _refuse_unknown_keys({key: 0 for key in severities if key in ("name", "off")}, (), "severity")
    for code in (*off, *severities):
        if code not in GRAVEST:
            raise InputError(unknown_rule(code))
    return Policy(
        " ".join(name.split()),
        tuple(sorted(set(off))),
        tuple(sorted((code, _severity(code, word)) for code, word in severities.items())),
        _limits(_table(settings, "limits")),
    )


def unknown_rule(code: str) -> Text:
    advice = _suggestion(code.lower().replace("ksi", "xi"), GRAVEST) or Text(
        "Zie `paaltoets rules`.", "See `paaltoets rules`."
    )
    return Text("onbekende regel {code}.", "unknown rule {code}.").format(code=repr(code)) + advice


def _suggestion(word: str, known: Collection[str]) -> Text | None:
    nearest = get_close_matches(word.lower(), list(known), n=1)
    return Text("Bedoelt u {x}?", "Did you mean {x}?").format(x=repr(nearest[0])) if nearest else None


def _refuse_unknown_keys(table: dict[str, Any], known: Collection[str], section: str) -> None:
    for key in table:
        if key in known:
            continue
        # In TOML a key belongs to the last heading above it, which is easily overlooked.
        if key in ("format", "name", "off"):
            advice = Text("Zet die boven de eerste [kop].", "Put it above the first [heading].")
        elif key in {field.name for field in fields(Limits)}:
            advice = Text("Zet die onder [limits].", "Put it under [limits].")
        else:
            choices = Text("Kies uit: {known}.", "Choose from: {known}.").format(known=", ".join(known))
            advice = _suggestion(key, known) or choices
        name = repr(f"{section}.{key}" if section else key)
        raise InputError(Text("onbekende sleutel {key}.", "unknown key {key}.").format(key=name) + advice)


def _table(settings: dict[str, Any], key: str) -> dict[str, Any]:
    table = settings.get(key, {})
    if not isinstance(table, dict):
        raise _refusal("{key} moet een kop zijn: [{key}].", "{key} must be a heading: [{key}].", key=key)
    return table


def _severity(code: str, word: object) -> Severity:
    for severity, name in SEVERITY_NAMES.items():
        if isinstance(word, str) and word.strip().lower() in (name.nl, name.en):
            return severity
    raise _refusal(
        'de ernst van {code} moet "error", "warning" of "note" zijn, niet {word}.',
        'the severity of {code} must be "error", "warning" or "note", not {word}.',
        code=code,
        word=repr(word),
    )


def _limits(table: dict[str, Any]) -> Limits:
    _refuse_unknown_keys(table, [field.name for field in fields(Limits)], "limits")
    for key, given in table.items():
        if key not in _LIMITS:
            if not isinstance(given, bool):
                raise _refusal("{key} moet true of false zijn.", "{key} must be true or false.", key=key)
            continue
        low, high, _ = _LIMITS[key]
        whole = key == "min_cpts"
        if type(given) not in (int, float) or not low <= given <= high or (whole and given % 1):
            raise _refusal(
                "{key} moet een {kind} van {low} tot en met {high} zijn, niet {given}.",
                "{key} must be a {kind} from {low} to {high}, not {given}.",
                key=key,
                kind=Text("geheel getal", "whole number") if whole else Text("getal", "number"),
                low=f"{low:g}",
                high=f"{high:g}",
                given=repr(given),
            )
    return Limits(**table)
