"""An archive in figures. Copies of one report count once."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache

from paaltoets.archive.history import Entry
from paaltoets.archive.summary import DEVIATIONS, FileVerdict
from paaltoets.core.tables.pile_names import recognise
from paaltoets.model import Severity


@dataclass(slots=True)
class Group:
    """The reports that share a rule, a year or a pile type, and their findings."""

    name: str  # empty when the reports do not say
    verdicts: Counter[FileVerdict] = field(default_factory=Counter)
    findings: Counter[Severity] = field(default_factory=Counter)
    unsafe: int = 0  # reports with a finding on the unsafe side

    @property
    def reports(self) -> int:
        return self.verdicts.total()

    def add(self, entry: Entry, rule: str | None = None) -> None:
        tallies = [tally for tally in entry.summary.tallies if rule in (None, tally.rule)]
        self.verdicts[entry.verdict] += 1
        self.unsafe += any(tally.side == "unsafe" and tally.severity != "note" for tally in tallies)
        for tally in tallies:
            self.findings[tally.severity] += tally.count


@dataclass(slots=True)
class Spread:
    """The values of one formula, by class of deviation as in `summary.Agreement`."""

    formula: str
    quantity: str | None
    clauses: Counter[str] = field(default_factory=Counter)
    reports: int = 0
    agree: list[int] = field(default_factory=lambda: [0] * (len(DEVIATIONS) + 2))
    differ: list[int] = field(default_factory=lambda: [0] * (len(DEVIATIONS) + 2))
    unreproduced: int = 0

    @property
    def values(self) -> int:
        return sum(self.agree) + sum(self.differ) + self.unreproduced


def distinct(entries: Iterable[Entry]) -> list[Entry]:
    """One of each report that has a result: the first, which is the riskiest."""
    first: dict[str | None, Entry] = {}
    for entry in entries:
        if entry.result:
            first.setdefault(entry.sha256, entry)
    return list(first.values())


def year(entry: Entry) -> str:
    return (entry.summary.about.date or "")[:4]


def pile_families(entries: Iterable[Entry]) -> dict[str, str]:
    """Each printed pile type, to the commonest name among those that mean the same rows of the norm's table."""
    printed = Counter(name for entry in entries for name in entry.summary.about.pile_types)
    heads: dict[object, str] = {}
    families = {}
    for name, _ in printed.most_common():
        plain = " ".join(name.split())
        families[name] = heads.setdefault(_meaning(name) or plain.casefold(), plain)
    return families


def pile_types(entry: Entry, families: dict[str, str]) -> list[str]:
    """A report that says `vibropaal` and also how its tube is pulled has one type, not two."""
    meanings = {name: _meaning(name) for name in entry.summary.about.pile_types}
    narrowest = (name for name, own in meanings.items() if not any(set() < other < own for other in meanings.values()))
    return list(dict.fromkeys(families[name] for name in narrowest))


@cache
def _meaning(pile_type: str) -> frozenset[str]:
    return frozenset(row.code for row in recognise(pile_type, "2025"))


def grouped(entries: Iterable[Entry], names: Callable[[Entry], Iterable[str]]) -> list[Group]:
    groups: dict[str, Group] = {}
    for entry in entries:
        for name in set(names(entry)) or {""}:
            groups.setdefault(name, Group(name)).add(entry)
    return sorted(groups.values(), key=lambda group: (not group.name, group.name))


def by_rule(entries: Iterable[Entry]) -> list[Group]:
    groups: dict[str, Group] = {}
    for entry in entries:
        for rule in {tally.rule for tally in entry.summary.tallies}:
            groups.setdefault(rule, Group(rule)).add(entry, rule)
    return sorted(groups.values(), key=lambda group: (not group.findings["error"], -group.reports, group.name))


def by_formula(entries: Iterable[Entry]) -> list[Spread]:
    """Those with the most values that do not agree first."""
    spreads: dict[tuple[str, str | None], Spread] = {}
    for entry in entries:
        for key in {(item.formula, item.quantity) for item in entry.summary.formulas}:
            spreads.setdefault(key, Spread(*key)).reports += 1
        for item in entry.summary.formulas:
            spread = spreads[item.formula, item.quantity]
            spread.unreproduced += item.unreproduced
            spread.clauses.update(filter(None, [item.clause]))
            for total, counts in ((spread.agree, item.agree), (spread.differ, item.differ)):
                for index, count in enumerate(counts):
                    total[index] += count
    return sorted(spreads.values(), key=lambda s: (sum(s.agree) - s.values, -s.values, s.formula, s.quantity or ""))


def unknown_headers(entries: Sequence[Entry]) -> list[tuple[str, list[Entry]]]:
    """Each header with the reports that hold it, the commonest first."""
    holders: defaultdict[str, list[Entry]] = defaultdict(list)
    spelt: dict[str, str] = {}
    for entry in entries:
        for header in {spelt.setdefault(header.casefold(), header) for header in entry.summary.headers}:
            holders[header].append(entry)
    return sorted(holders.items(), key=lambda item: (-len(item[1]), item[0]))
