"""A trace as the core takes it, and why the core may have no answer for it."""

from paaltoets.core.cpt import Cpt, NotComputable, Stretch
from paaltoets.core.opinion.soil import Profile
from paaltoets.model import Text, Trace, number

_LONGEST_BRIDGE = 0.065  # m: two void readings


def nap(level: float) -> Text:
    return Text("NAP {sign}{level} m", "NAP {sign}{level} m").format(
        sign="+" if level > 0 else "", level=number(level, 2)
    )


def as_cpt(trace: Trace) -> Cpt:
    gaps = [gap for gap in trace.gaps if gap not in _bridged(trace)]
    errors = {"qc_error": trace.qc_error, "level_error": trace.level_error}
    return Cpt(trace.level, trace.qc, gaps=gaps, off_scale=trace.off_scale, **errors)


def as_profile(trace: Trace, ground_level: float | None = None) -> Profile:
    ratio = [float("nan") if value is None else value for value in trace.friction_ratio]
    return Profile(as_cpt(trace), ratio or None, trace.ground_level if ground_level is None else ground_level)


def _bridged(trace: Trace) -> list[Stretch]:
    return [(top, bottom) for top, bottom in trace.gaps if top - bottom <= _LONGEST_BRIDGE and top <= trace.level[0]]


def bridges(trace: Trace, top: float, bottom: float) -> Text | None:
    """What to say of the void readings that a calculation over this stretch passes over."""
    found = [gap for gap in _bridged(trace) if gap[0] > bottom and gap[1] < top]
    if not found:
        return None
    return Text(
        "losse ontbrekende metingen ({n}×, de eerste op {level}) zijn rechtlijnig overbrugd",
        "single missing readings ({n}×, the first at {level}) were bridged by a straight line",
    ).format(n=len(found), level=nap(sum(found[0]) / 2))


def why(lack: NotComputable) -> Text:
    return {
        "too_short": Text(
            "de sondering eindigt op {top} en de berekening heeft haar tot {bottom} nodig",
            "the CPT ends at {top} and the calculation needs it down to {bottom}",
        ),
        "starts_too_deep": Text(
            "de metingen beginnen op {bottom} en de berekening heeft ze vanaf {top} nodig",
            "the readings start at {bottom} and the calculation needs them from {top}",
        ),
        "gap": Text(
            "de sondering heeft geen metingen van {top} tot {bottom}", "the CPT has no readings from {top} to {bottom}"
        ),
    }[lack.reason].format(top=nap(lack.top), bottom=nap(lack.bottom))
