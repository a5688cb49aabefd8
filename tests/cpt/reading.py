"""Reading drawn plots back, and comparing the trace with what was drawn."""

import numpy as np

from paaltoets import cpt, pdf


def read(data):
    with pdf.open_pdf(data, name="report.pdf") as file:
        return cpt.from_report(pdf.read_text(file), file.attachments())


def read_scanned(data):
    with pdf.open_pdf(data, name="report.pdf") as file:
        sheets = cpt.read_sheets(file, pdf.read_text(file))
    return sheets.traces, sheets.gaps


def faults(trace, sounding):
    """Where the trace claims something, within its stated errors, that the drawn CPT contradicts."""
    known = ~np.isnan(sounding.qc)
    drawn = sounding.level[known][::-1], sounding.qc[known][::-1]
    level, qc = np.array(trace.level)[::-1], np.array(trace.qc)[::-1]
    low, high = _range_near(level, *drawn, trace.level_error)
    wrong = (qc > high + trace.qc_error) | ((qc < low - trace.qc_error) & ~within(level, trace.off_scale))
    # The other way round: no peak that was drawn may be missing from the trace.
    lost = drawn[1] > _range_near(drawn[0], level, qc, trace.level_error)[1] + trace.qc_error
    lost &= (drawn[0] < level[-1]) & (drawn[0] > level[0])
    lost &= ~within(drawn[0], (*trace.off_scale, *trace.gaps), trace.level_error)
    return [f"{q} MPa read at {z}" for z, q in zip(level[wrong], qc[wrong], strict=True)] + [
        f"{q:.2f} MPa lost at {z:.2f}" for z, q in zip(drawn[0][lost], drawn[1][lost], strict=True)
    ]


def _range_near(places, level, qc, reach):
    """The lowest and the highest of a curve within `reach` of each place."""
    ends = np.interp([places - reach, places + reach], level, qc)
    low, high = ends.min(axis=0), ends.max(axis=0)
    start, stop = np.searchsorted(level, [places - reach, places + reach])
    for offset in range((stop - start).max()):
        inner = np.where(start + offset < stop, qc[np.minimum(start + offset, len(qc) - 1)], np.nan)
        low, high = np.fmin(low, inner), np.fmax(high, inner)
    return low, high


def within(level, spans, margin=1e-3):
    inside = np.zeros(len(level), dtype=bool)
    for top, bottom in spans:
        inside |= (level <= top + margin) & (level >= bottom - margin)
    return inside


def coverage(trace, sounding):
    """The part of the drawn depth that the trace holds."""
    level = sounding.level[~np.isnan(sounding.qc)]
    return np.mean(
        (level <= trace.level[0] + 0.05) & (level >= trace.level[-1] - 0.05) & ~within(level, trace.gaps, -1e-3)
    )
