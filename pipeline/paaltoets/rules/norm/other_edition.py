"""What the advised capacities would be under another edition of the norm."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import add

from paaltoets.core import formulas, tables
from paaltoets.model import QUANTITIES, Edition, EditionCapacity, Text, Value
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import amounts, beside, edition_at, grouped, is_verified, per_pile, say
from paaltoets.rules.norm.piles import PileTypes, is_factor, row_name, table_factor
from paaltoets.rules.registry import Rule, Yield, rule

_NEN_6743 = ("1991", "2006")
_AT_CAP = 0.995  # of the cap: a base resistance this high has been capped


class _UnknownError(Exception):
    """The capacity cannot be converted, for the reason given."""

    def __init__(self, reason: Text) -> None:
        self.reason = reason


@dataclass
class _Conversion:
    """One printed capacity, if the pile is of the type `code`."""

    types: PileTypes
    value: Value
    code: str
    target: Edition
    remarks: list[Text] = field(default_factory=list)

    @property
    def ctx(self) -> Context:
        return self.types.ctx

    @property
    def source(self) -> Edition:
        return edition_at(self.ctx, self.value)

    def capacity(self) -> float:
        return self._tension() if self.value.quantity == "Rt_d" else self._compression()

    def _ratio(self, quantity: str) -> float:
        """The new factor over the one that was used."""
        rows = (tables.pile_classes(edition).get(self.code) for edition in (self.source, self.target))
        old, new = (table_factor(row, quantity) if row else None for row in rows)
        printed, symbol = self.types.factor(quantity, self.value), QUANTITIES[quantity].symbol
        if printed and (printed.amount <= 0 or (printed.scope.layer is not None and old)):
            printed = None  # a layer's own factor may be that of clay
        used = printed.amount if printed else old.value if old else None
        if new is None or used is None:
            raise _UnknownError(
                say(
                    "{symbol} van {norm} is voor dit paaltype niet bekend.",
                    "{symbol} of {norm} is not known for this pile type.",
                    symbol=symbol,
                    norm=tables.TITLES[self.target if new is None else self.source],
                )
            )
        if not printed or not old or is_factor(printed, old.value):
            return new.value / (old.value if old else used)
        if used > old.value:
            self._remark(
                "De {symbol} van het rapport ligt boven de tabel en is door de tabelwaarde vervangen.",
                "The report's {symbol} is above the table, and was replaced by the table's value.",
                symbol=symbol,
            )
        return min(new.value / used, 1.0)  # a prudent choice is kept

    def _compression(self) -> float:
        tip, shaft, safety = self._ratio("alpha_p"), self._ratio("alpha_s"), self._safety()
        if self.source == self.target and tip == shaft == 1:
            return self.value.amount
        design = self._design()
        parts = self._parts(self.value, tip, shaft)
        if parts is None and tip == shaft == safety == 1:
            self._tip_pressure(self.value, None, tip)
            return self.value.amount
        ratio = parts[1] / parts[0] if parts else self._without_parts(tip, shaft)
        if design is None:
            raise _UnknownError(
                Text(
                    "Bij deze netto draagkracht is geen berekening of negatieve kleef vermeld.",
                    "No calculation or negative friction is printed for this net capacity.",
                )
            )
        return self.value.amount + design * (ratio * safety - 1)

    def _design(self) -> float | None:
        if self.value.quantity == "Rc_d":
            return self.value.amount
        if design := amounts(self.ctx, "Rc_d", self.value):
            return design.mid
        drag = amounts(self.ctx, "Fnk_d", self.value)
        return self.value.amount + abs(drag).mid if drag else None

    def _parts(self, near: Value, tip: float, shaft: float) -> tuple[float, float] | None:
        """Rc;cal as it is and as it would be."""
        for names in (("Rb_cal", "Rs_cal"), ("Rb_k", "Rs_k"), ("Rb_d", "Rs_d")):
            base, friction = (amounts(self.ctx, name, near) for name in names)
            if base and not friction and names[0] == "Rb_cal" and (total := amounts(self.ctx, "Rc_cal", near)):
                friction = total - base
            if base and friction and base.mid + friction.mid > 0:
                ratio = self._tip_pressure(near, base.mid if names[0] == "Rb_cal" else None, tip)
                return base.mid + friction.mid, base.mid * ratio + friction.mid * shaft
        return None

    def _without_parts(self, tip: float, shaft: float) -> float:
        """For a capacity over several CPTs: the lesser of the changes in their mean and in their lowest."""
        scope = self.value.scope
        forces = per_pile(self.ctx.all("Rb_cal")) if scope.cpt is None else []
        own = [f for f in forces if (f.scope.pile, f.scope.tip_level) == (scope.pile, scope.tip_level) and f.scope.cpt]
        if parts := [pair for force in own if (pair := self._parts(force, tip, shaft))]:
            old, new = [pair[0] for pair in parts], [pair[1] for pair in parts]
            self._remark("Benaderd uit de draagkracht per sondering.", "Estimated from the capacity per CPT.")
            return min(sum(new) / sum(old), min(new) / min(old))
        if abs(tip - shaft) > 1e-9:
            raise _UnknownError(
                Text(
                    "Punt en schacht zijn hier niet apart vermeld.",
                    "Base and shaft resistance are not printed apart here.",
                )
            )
        return self._tip_pressure(self.value, None, tip)

    def _tip_pressure(self, near: Value, base: float | None, ratio: float) -> float:
        """The new qb;max over the old, for this ratio of αp, with the caps of both editions."""
        ctx, cap = self.ctx, tables.constant("qb_limit", self.target)
        area, printed = amounts(ctx, "A_b", near), amounts(ctx, "qb_max", near)
        used = base / area.mid / 1000 if base and area and area.mid > 0 else printed.mid if printed else None
        cones = [beside(ctx, name, near) for name in ("qc_I", "qc_II", "qc_III")]
        qc = dict(zip(("qc_I", "qc_II", "qc_III"), (cone.amount for cone in cones if cone), strict=False))
        was, becomes = (self.code == "B7" and tables.constant("auger_qc_III", e) for e in (self.source, self.target))
        if was and not becomes:
            self._remark(
                "Ondergrens: de grens van 2 MPa op traject III vervalt; de winst blijkt alleen uit de sondering.",
                "A lower bound: the cap of 2 MPa on trajectory III goes, and only the CPT shows what that gains.",
            )
        elif becomes and not was:
            if all(cones) and (mean := formulas.QC_MEAN(**qc)) > 0:
                ratio *= formulas.QC_MEAN(**{**qc, "qc_III": min(qc["qc_III"], becomes.value)}) / mean
            self._remark(
                "Bovengrens: traject III begint in die uitgave bij ten hoogste 2 MPa.",
                "An upper bound: in that edition trajectory III starts at 2 MPa at most.",
            )
        if not cap or not used:
            if ratio > 1:
                self._remark("De grens van 15 MPa is niet getoetst.", "The cap of 15 MPa was not checked.")
            return ratio
        uncapped = used
        if used >= cap.value * _AT_CAP and ratio < 1:
            factors = [ctx.find(name, near) for name in ("alpha_p", "beta", "s_shape")]
            if all(cones) and factors[0]:
                uncapped = float(formulas.QC_MEAN(**qc))
                for factor in filter(None, factors):
                    uncapped *= factor.amount
            else:
                self._remark(
                    "Ondergrens: qb;max is op 15 MPa begrensd, en de onbegrensde waarde is niet vermeld.",
                    "A lower bound: qb;max is capped at 15 MPa, and its value before the cap is not printed.",
                )
        return min(max(uncapped, used) * ratio, max(cap.value, used if ratio == 1 else 0)) / used

    def _safety(self) -> float:
        """The change in Rc;d/Rc;cal. It is the same in all editions of NEN 9997-1."""
        if self.source == self.target or (self.source not in _NEN_6743 and self.target not in _NEN_6743):
            return 1.0
        design, total = self._design(), amounts(self.ctx, "Rc_cal", self.value)
        gamma, multiplier = (tables.constant(name, self.target) for name in ("gamma_t", "xi_6743"))
        divisor = tables.xi(1, edition=self.target)
        xi = multiplier.value if multiplier else 1 / divisor.value[0] if divisor else None
        if not (design and total and gamma and xi):
            raise _UnknownError(
                Text(
                    "ξ en γ verschillen tussen de uitgaven, en Rc;cal is hier niet vermeld.",
                    "ξ and γ differ between the editions, and Rc;cal is not printed here.",
                )
            )
        self._remark(
            "Met ξ voor één sondering en een niet-stijf bouwwerk.", "With ξ for one CPT and a non-stiff structure."
        )
        return xi / gamma.value * total.mid / design

    def _tension(self) -> float:
        if self.source != self.target and (self.source in _NEN_6743 or self.target in _NEN_6743):
            raise _UnknownError(Text("NEN 6743 kent geen trekpalen.", "NEN 6743 does not cover tension piles."))
        ratio, printed = self._ratio("alpha_t"), self.value.amount
        if ratio == 1:
            return printed
        weight, friction = (beside(self.ctx, name, self.value) for name in ("pile_weight", "Rt_friction"))
        if not weight and not friction:
            self._remark(
                "Het paalgewicht is niet vermeld en is naar verhouding aangepast.",
                "The pile's weight is not printed, and was scaled with the friction.",
            )
        if self.ctx.find("f2", self.value) or ratio > 1:
            self._remark("f2 en het kluitgewicht zijn niet herberekend.", "f2 and the cone weight were not recomputed.")
        rest = weight.amount if weight else max(printed - friction.amount, 0.0) if friction else 0.0
        # Where the cone governs, the friction has some to spare.
        capacity = max(friction.amount if friction else 0.0, printed - rest) * ratio + rest
        return min(capacity, printed) if ratio < 1 else capacity

    def _remark(self, nl: str, en: str, **fields: str) -> None:
        self.remarks.append(say(nl, en, **fields))


@rule(
    "norm-other-edition",
    Text("Draagkracht volgens een andere uitgave", "Capacity under another edition"),
    "tabel 7.c",
    "note",
    Text(
        "Alleen met `--edition`. Rekent elke geadviseerde draagkracht om met αp, αs en αt van die uitgave; negatieve "
        "kleef en conusweerstand blijven gelijk. Kan het paaltype meer dan één rij van de tabel zijn, dan geldt de "
        "laagste uitkomst. Wat niet of maar ten dele om te rekenen is, staat erbij.",
        "Only with `--edition`. Converts each advised capacity with αp, αs and αt of that edition; negative friction "
        "and cone resistance stay as they are. Where the pile type can be several rows of the table, the lowest "
        "outcome counts. What cannot be converted, or only in part, is remarked.",
    ),
)
def other_edition(rule: Rule, ctx: Context) -> Iterator[Yield]:
    if ctx.edition is None:
        return
    types, advised = PileTypes(ctx), list(_advised(ctx))
    for value in advised:
        source = _source(ctx, value)
        item = _convert(types, source, ctx.edition)
        # A summary may be rounded down, so it takes the change and not the outcome.
        capacity = None if item.capacity is None else item.capacity + value.amount - source.amount
        yield replace(item, value=value.id, printed=value.amount, capacity=capacity)
    if advised:
        yield say(
            "De omrekening naar {norm} neemt alle schachtwrijving als wrijving in zand, en waar het rapport geen "
            "factor noemt die van de tabel.",
            "The conversion to {norm} takes all shaft friction as friction in sand, and the table's factor where the "
            "report states none.",
            norm=tables.TITLES[ctx.edition],
        )
    if advised and ctx.edition == "2025":
        yield Text(
            "De meeste factoren van 2025 komen uit één bron, de uitvoer van D-Foundations 25.1.",
            "Most factors of 2025 come from one source, the output of D-Foundations 25.1.",
        )


def _source(ctx: Context, value: Value) -> Value:
    """The calculation that a summary was found to repeat; otherwise the value itself."""
    working = ctx.outcomes[value.id].working if is_verified(ctx, value) else None
    if working and working.formula.endswith(".repeat") and working.operands:
        return ctx.facts.by_id[working.operands[0]]
    return value


def _advised(ctx: Context) -> Iterator[Value]:
    for value in ctx.all("Rc_net_d", "Rt_d", "Rc_d"):
        if value.scope.layer is not None or value.scope.statistic in ("deviation", "variation"):
            continue
        if value.quantity != "Rc_d" or not ctx.find("Rc_net_d", value):
            yield value


def _convert(types: PileTypes, value: Value, target: Edition) -> EditionCapacity:
    ctx, rows = types.ctx, types.likely(value)

    def result(capacity: float | None, remarks: list[Text]) -> EditionCapacity:
        remark = reduce(add, dict.fromkeys(remarks)) if remarks else None
        return EditionCapacity(value.id, target, value.amount, capacity, remark)

    if ctx.status(value) == "discrepant":
        return result(None, [Text("Het vermelde getal klopt zelf niet.", "The printed number is itself discrepant.")])
    if not rows:
        return result(None, [Text("Het paaltype is niet bekend.", "The pile type is not known.")])
    conversions = [_Conversion(types, value, row.code, target) for row in rows]
    try:
        capacities = [conversion.capacity() for conversion in conversions]
    except _UnknownError as unknown:
        return result(None, [unknown.reason])
    lowest = capacities.index(min(capacities))
    remarks = conversions[lowest].remarks
    if not types.named(value) or len(grouped(capacities, round)) > 1:
        remarks.append(
            say(
                "Het paaltype staat niet vast; gerekend als {kind}, het ongunstigste type dat bij het rapport past.",
                "The pile type is not certain; taken as a {kind}, the least favourable type that fits the report.",
                kind=row_name(rows[lowest]),
            )
        )
    return result(capacities[lowest], remarks)
