"""From candidates to values and their workings. Words propose; here the sums decide."""

from paaltoets.proof.reader import after_scans, extract, has_calculation

__all__ = ["after_scans", "extract", "has_calculation"]
