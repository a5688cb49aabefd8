"""Readings under which a number that differs is right after all. While one is open, nobody is accused.

The reader may have erred in four things, and each has its file: the number's name, its case, an operand, the method.
"""

from paaltoets.rules.arithmetic.miss import Miss
from paaltoets.rules.arithmetic.other_readings import case, method, name, operand


def is_open(miss: Miss) -> bool:
    return any(part.is_open(miss) for part in (name, case, operand, method))
