"""Reading drawn plots back, and comparing the trace with what was drawn."""

import numpy as np

from paaltoets import cpt, pdf


def read(data):
    with pdf.open_pdf(data, name="report.pdf") as file:
        return cpt.from_report(pdf.read_text(file), file.attachments())


def faults(trace, sounding):
    """Where the trace claims something, within its stated errors, that the drawn CPT contradicts."""
    known = ~np.isnan(sounding.qc)
    level, qc = sounding.level[known][::-1], sounding.qc[known][::-1]
    read_level, read_qc = np.array(trace.level), np.array(trace.qc)
    near = read_level[:, None] + np.linspace(-1, 1, 41) * trace.level_error
    truth = np.interp(near, level, qc)
    slack = trace.qc_error + 0.025 * np.ptp(truth, axis=1)  # the sweep steps over a sharp peak
    bound = within(read_level, trace.off_scale)
    too_high = read_qc > truth.max(axis=1) + slack
    too_low = (read_qc < truth.min(axis=1) - slack) & ~bound
    found = [f"{q} MPa at {z}" for z, q in zip(read_level[too_high | too_low], read_qc[too_high | too_low], strict=True)]
    # The other way round: no peak that was drawn may be missing from the trace.
    free = ~within(level, (*trace.off_scale, *trace.gaps), trace.level_error)
    free &= (level <= trace.level[0]) & (level >= trace.level[-1])
    seen = np.interp(level[:, None] + np.linspace(-1, 1, 41) * trace.level_error, read_level[::-1], read_qc[::-1])
    lost = free & (qc > seen.max(axis=1) + 2 * trace.qc_error + 0.025 * np.ptp(seen, axis=1))
    return found + [f"peak of {q:.2f} MPa at {z:.2f} lost" for z, q in zip(level[lost], qc[lost], strict=True)]


def within(level, spans, margin=1e-3):
    inside = np.zeros(len(level), dtype=bool)
    for top, bottom in spans:
        inside |= (level <= top + margin) & (level >= bottom - margin)
    return inside


def coverage(trace, sounding):
    """The part of the drawn depth that the trace holds."""
    level = sounding.level[~np.isnan(sounding.qc)]
    return np.mean((level <= trace.level[0] + 0.05) & (level >= trace.level[-1] - 0.05) & ~within(level, trace.gaps, -1e-3))
