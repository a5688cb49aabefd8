"""Koppejan and the cut-off in plain loops over the samples, as a spreadsheet does them. Independent of the core."""

from statistics import fmean


def trajectories(level, qc, tip, diameter, start=None, turn=None):
    """qc_I, qc_II and qc_III; `turn` fixes the depth of trajectory I, in diameters."""
    pairs = [(float(z), float(q)) for z, q in zip(level, qc, strict=True)]
    under = [(z, q) for z, q in pairs if tip - 4 * diameter - 1e-9 <= z <= tip + 1e-9]
    above = [q for z, q in reversed(pairs) if tip - 1e-9 <= z <= tip + 8 * diameter + 1e-9]
    found = []
    for count, (z, _) in enumerate(under, 1):
        if z > tip - (turn or 0.7) * diameter + (0.021 if turn else 1e-9):
            continue
        down = [q for _, q in under[:count]]
        lowest, back, up = down[-1], [], []
        for q in reversed(down):
            back.append(lowest := min(lowest, q))
        lowest = min(lowest, start or lowest)
        for q in above:
            up.append(lowest := min(lowest, q))
        found.append((fmean(down), fmean(back), fmean(up)))
    return found[0] if turn else min(found, key=lambda three: three[0] + three[1] + 2 * three[2])


def shaft_mean(level, qc, top, tip):
    """The mean qc, with a run above 12 MPa cut to 15 if it is a metre thick and else to 12."""
    cut, run = [], []
    for z, q in [*zip(level, qc, strict=True), (level[-1], 0.0)]:
        if q > 12:
            run.append((z, q))
            continue
        ceiling = 15 if run and run[0][0] - run[-1][0] >= 1 else 12
        cut += [*((depth, min(value, ceiling)) for depth, value in run), (z, q)]
        run = []
    return fmean(q for z, q in cut if tip <= z <= top)
