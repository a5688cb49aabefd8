"""Which trace is which of the report's CPTs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations
from pathlib import PureWindowsPath
from typing import Literal

from paaltoets.core.band import Bands
from paaltoets.core.opinion.soil import Profile
from paaltoets.model import Text, Trace, Value, cpt_key, cpt_keys
from paaltoets.proof.lookup.printed import by_digits
from paaltoets.proof.lookup.scopes import RESULTS
from paaltoets.rules.context import Context
from paaltoets.rules.from_cpt.sounding import as_cpt, as_profile
from paaltoets.rules.norm.site import same_cpt, site_key

Basis = Literal["assigned", "name", "number", "ground", "only"]

_SAME_GROUND = 0.05  # m, beyond rounding: a level is measured again, or copied from the field sheet
_IDENTICAL = 0.006


@dataclass(eq=False)
class Match:
    name: str | None  # the report's; None when it names no CPT
    trace: Trace
    basis: Basis
    stated_ground: tuple[Value, ...] = ()

    @cached_property
    def bands(self) -> Bands:
        ratio = [float("nan") if value is None else value for value in self.trace.friction_ratio]
        return Bands(as_cpt(self.trace), friction_ratio=ratio or None)

    @cached_property
    def profile(self) -> Profile:
        return as_profile(self.trace)

    @cached_property
    def same_ground(self) -> tuple[Value, ...]:
        """The printed ground levels that are the trace's."""
        level, slack = self.trace.ground_level, _SAME_GROUND + self.trace.level_error
        if level is None:
            return ()
        return tuple(v for v in self.stated_ground if abs(v.amount - level) <= by_digits(v).width / 2 + slack + 1e-9)

    @property
    def other_ground(self) -> bool:
        return self.trace.ground_level is not None and bool(self.stated_ground) and not self.same_ground

    @property
    def title(self) -> Text:
        return Text("sondering {name} ({source})", "CPT {name} ({source})").format(
            name=self.name or self.trace.name, source=source_of(self.trace)
        )


def source_of(trace: Trace) -> Text:
    if trace.origin == "plot":
        return Text("grafiek op blz. {page}", "plot on page {page}").format(page=trace.page or "?")
    return Text(trace.source, trace.source)


class Matches:
    def __init__(self, ctx: Context) -> None:
        self.names: dict[str, str] = {}  # by key, of the CPTs that the report has numbers for
        for value in ctx.reading.values:
            if value.quantity and value.scope.cpt and len(cpt_keys(value.scope.cpt)) == 1:
                self.names.setdefault(site_key(value.scope.cpt), value.scope.cpt)
        self.traces = _preferred(ctx.traces)
        self.by_key: dict[str, Match] = {}
        self.ambiguous: dict[str, list[Trace]] = {}
        self._ground = ctx.all("ground_level")
        self._match("assigned", lambda key, trace: trace.assigned and key == site_key(trace.name))
        # A file beats a plot, even one with the better name.
        for origins in (("gef", "xml", "csv"), ("plot",)):
            self._match("name", lambda key, trace: key == site_key(trace.name), origins)
            self._match("name", lambda key, trace: key in _keys(trace), origins)
            self._match("number", self._same_number, origins)
        self._match("ground", self._same_ground)
        self._match_the_only_one(ctx)
        self.aliases = self._aliases()
        self._in_depths = ctx.reading.about.below_ground

    def of(self, value: Value) -> Match | None:
        name = value.scope.cpt
        if self._in_depths:
            return None
        if name is None:
            return next(iter(self.by_key.values()), None) if len(self.names) <= 1 else None
        key = site_key(name)
        return (self.by_key.get(key) or self.aliases.get(key)) if len(cpt_keys(name)) == 1 else None

    @property
    def unused(self) -> list[Trace]:
        used = [match.trace for match in self.by_key.values()]
        return [trace for trace in self.traces if not any(trace is other for other in used)]

    def is_second_copy(self, trace: Trace) -> bool:
        """Of a CPT that is already matched to a better source."""
        return any(
            _same_sounding(trace, match.trace)
            or (trace.origin == "plot" != match.trace.origin and (key in _keys(trace) or self._same_number(key, trace)))
            for key, match in self.by_key.items()
        )

    def _match(self, basis: Basis, fits: Callable[[str, Trace], bool], origins: tuple[str, ...] = ()) -> None:
        free = [trace for trace in self.unused if not origins or trace.origin in origins]
        if basis != "assigned":
            free = [trace for trace in free if not (trace.assigned and site_key(trace.name) in self.names)]
        if basis == "ground":
            free = [trace for trace in free if not self.is_second_copy(trace)]
        for key, name in self.names.items():
            found = [trace for trace in free if fits(key, trace)] if key not in self.by_key else []
            found = [t for i, t in enumerate(found) if not any(_same_sounding(t, other) for other in found[:i])]
            if len(found) > 1:
                found = [trace for trace in found if self._same_ground(key, trace)] or found
            if len(found) > 1:
                self.ambiguous.setdefault(key, found)
            elif found and found[0] in self.unused and self._one_cpt(k for k in self.names if fits(k, found[0])):
                self.by_key[key] = Match(name, found[0], basis, self._stated_ground(key))

    def _one_cpt(self, keys: Iterable[str]) -> bool:
        return all(same_cpt(self.names[a], self.names[b]) for a, b in combinations(keys, 2))

    def _match_the_only_one(self, ctx: Context) -> None:
        """One trace and one CPT belong together, unless both have a number and the numbers differ."""
        if self.by_key or len(self.names) > 1 or len(self.traces) != 1 or not ctx.all(*RESULTS):
            return
        key, name = next(iter(self.names.items()), ("", None))
        if not _number(key) or not _number(cpt_key(self.traces[0].name)):
            self.by_key[key] = Match(name, self.traces[0], "only", self._stated_ground(key))

    def _aliases(self) -> dict[str, Match]:
        """A report may call one CPT `DKM1` in its text and `01` in its appendix."""
        found = {}
        for key in self.names.keys() - self.by_key.keys():
            others = [other for other in self.names if other != key and _number(other) == _number(key)]
            if len(others) == 1 and others[0] in self.by_key and same_cpt(self.names[key], self.names[others[0]]):
                found[key] = self.by_key[others[0]]
        return found

    def _stated_ground(self, key: str) -> tuple[Value, ...]:
        """Under the CPT's plain name: `01 - ontgraven` has another ground level. The site's is no CPT's."""
        return tuple(v for v in self._ground if v.page and cpt_key(v.scope.cpt or "") == key and not v.doubtful)

    def _same_number(self, key: str, trace: Trace) -> bool:
        return bool(_number(key)) and any(_number(key) == _number(other) for other in _keys(trace))

    def _same_ground(self, key: str, trace: Trace) -> bool:
        """To the centimetre, which tells the CPTs of one site apart."""
        level = trace.ground_level
        stated = (value for value in self._stated_ground(key) if value.step * value.scale < 0.011)
        return level is not None and any(abs(value.amount - level) <= _IDENTICAL for value in stated)


def _preferred(traces: Iterable[Trace]) -> list[Trace]:
    """The user's word first, then the files with a ground level; of two copies the first is used."""
    return sorted(traces, key=lambda trace: (not trace.assigned, trace.origin == "plot", trace.ground_level is None))


def _keys(trace: Trace) -> set[str]:
    """A file's own name is often the one that people use."""
    stem = [] if trace.origin == "plot" or trace.assigned else [PureWindowsPath(trace.source).stem]
    return {site_key(name) for name in (trace.name, *stem)}


@lru_cache(maxsize=4096)
def _number(key: str) -> tuple[str, ...]:
    """The last number with what follows it, so `2021.118.dkm.3.a` is 3a and not 3."""
    parts = key.split(".")
    last = max((index for index, part in enumerate(parts) if part.isdigit()), default=None)
    return () if last is None else tuple(parts[last:])


def _same_sounding(a: Trace, b: Trace) -> bool:
    """As a GEF and an XML file of one CPT are."""
    if abs(a.level[-1] - b.level[-1]) > 0.1 or abs(a.level[0] - b.level[0]) > 0.1:
        return False
    first, second = as_cpt(a), as_cpt(b)
    return bool(abs(first.qc - second.at(first.level)).mean() <= 0.02 * first.qc.mean() + a.qc_error + b.qc_error)
