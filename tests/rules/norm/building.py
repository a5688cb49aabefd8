"""Small readings, built by hand. Numbers are given as printed: `Rb_cal="316"`."""

from dataclasses import replace

from paaltoets import rules
from paaltoets.model import QUANTITIES, About, Box, Cell, Column, Pile, Reading, Scope, Source, Statement, Table, Value

PRECAST = Pile("Prefab betonpaal", "square", 0.29)
AUGER = Pile("Avegaarpaal", "round", 0.3)
TUBE = Pile("Stalen buispaal - geheid", "round", 0.273, 0.29)
_LAYERED = ("shaft_layers", "nsf_layers", "tension_layers", "soil_profile")


class Report:
    def __init__(self, pile=PRECAST, edition="2017", date=None, cpt="S1", tip=None, ocr=False):
        self.about = About(date=date, edition=edition)
        self.scope = Scope(cpt=cpt, pile=pile, tip_level=tip)
        self.values, self.tables, self.statements = [], [], []
        self.number, self.ocr = 1, ocr

    def sheet(self, **scope):
        self.number += 1
        self.scope = replace(self.scope, **scope)
        return self

    def state(self, **printed):
        for quantity, text in printed.items():
            self._value(quantity, text, self.scope)
        return self

    def says(self, topic, meaning=""):
        self.statements.append(Statement(topic, meaning, meaning, self.number, Box(0, 0, 9, 9), self.number))
        return self

    def table(self, kind, header, *lines, **scope):
        """Columns are quantities, `cpt` or `soil`; cells are separated by spaces, and `-` is a blank one."""
        identity, names, rows = f"t{len(self.tables)}", header.split(), []
        for row, line in enumerate(lines):
            texts = dict(zip(names, line.split(), strict=True))
            here = replace(self.scope, **scope, layer=row + 1 if kind in _LAYERED else None)
            here = replace(here, cpt=texts.get("cpt", here.cpt))
            here = replace(here, tip_level=float(texts["tip_level"])) if "tip_level" in texts else here
            rows.append(
                tuple(
                    Cell(text, (self._value(name, text, here, table=identity, row=row, column=column).id,))
                    if name in QUANTITIES and text != "-"
                    else Cell(text.replace("_", " "))
                    for column, (name, text) in enumerate(texts.items())
                )
            )
        columns = tuple(Column(name, name if name in QUANTITIES else None) for name in names)
        self.tables.append(Table(identity, self.number, Box(0, 0, 500, 500), kind, columns, tuple(rows)))
        return self

    def _value(self, quantity, text, scope, **where):
        top = 10.0 * len(self.values)
        value = Value(
            f"{quantity}#{sum(value.quantity == quantity for value in self.values)}",
            self.number,
            Box(0, top, 30, top + 9),
            text,
            float(text),
            QUANTITIES[quantity].unit,
            quantity,
            scope,
            ocr=self.ocr,
            label=QUANTITIES[quantity].symbol,
            step=10.0 ** -len(text.partition(".")[2]),
            sheet=self.number,
            **where,
        )
        self.values.append(value)
        return value

    def check(self, **options):
        source = Source("report.pdf", "0" * 64, self.number)
        reading = Reading(source, self.about, tuple(self.values), tuple(self.tables), tuple(self.statements))
        result = rules.check(reading, **options)
        assert not [finding.rule for finding in result.findings if finding.group == "failed"]
        return result

    def findings(self, code, **options):
        return [finding for finding in self.check(**options).findings if finding.rule == code]

    def severities(self, code, **options):
        return [finding.severity for finding in self.findings(code, **options)]

    def unchecked(self, words, **options):
        """The non-blocking gaps whose English reason holds these words."""
        gaps = self.check(**options).gaps
        return [gap for gap in gaps if gap.kind == "check" and not gap.blocking and words in gap.reason.en]


def with_capacity(report):
    """(800 + 368) / 1.39 / 1.2 = 700, less 100."""
    header = "tip_level Rb_cal Rs_cal Rc_d Fnk_d Rc_net_d"
    return report.state(xi3="1.39", gamma_t="1.20").table("capacity", header, "-18.0 800 368 700 100 600")
