"""s_2 against its load. The modulus and the loaded area behind it are seldom printed."""

from collections.abc import Iterator

from paaltoets.model import Text
from paaltoets.rules.context import Context
from paaltoets.rules.latitude.loading import load_of
from paaltoets.rules.latitude.outcomes import Trial, columns, constants, figures, outcomes
from paaltoets.rules.norm.common import grouped
from paaltoets.rules.registry import Rule, Yield, rule

_CLAUSE = "7.6.4.2"
_PROPORTION = Text(
    "alleen de evenredigheid met de belasting is getoetst; de constante komt uit de andere regels en is zelf niet "
    "nagerekend",
    "only the proportion to the load was checked; the constant comes from the other rows and was not itself recomputed",
)


@rule(
    "norm-deeper-layers",
    Text("s2 evenredig met de belasting", "s2 in proportion to the load"),
    _CLAUSE,
    "note",
    Text(
        "Toetst in een tabel met belastingstappen of s2 evenredig is met de belasting inclusief negatieve kleef. De "
        "constante zelf wordt niet nagerekend.",
        "Checks in a table of load steps that s2 is proportional to the load with negative friction. The constant "
        "itself is not recomputed.",
    ),
)
def deeper_layers(rule: Rule, ctx: Context) -> Iterator[Yield]:
    for column in columns(ctx, "s_2"):
        for steps in grouped(column, lambda value: value.scope).values():
            rows = [(value, load) for value in steps if (load := load_of(ctx, value))]
            ratios = [abs(ctx.interval(value)) / load.total for value, load in rows]
            trials = []
            for (value, load), ratio in zip(rows, constants(ratios, [load.total for _, load in rows]), strict=False):
                line = figures("{c:.2f} mm/MN · {F:.0f} kN", c=ratio * 1000, F=load.total)
                band = ratio * load.total
                trials.append(Trial(value, band, "s_2.proportion", _CLAUSE, line, load.operands, _PROPORTION))
            yield from outcomes([trials])
