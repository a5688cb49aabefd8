"""The frozen types that the steps hand to each other."""

from paaltoets.model.finding import Effect, Finding, Severity, Side
from paaltoets.model.names import cpt_key, cpt_keys
from paaltoets.model.page import Box, Curve, Document, Line, OcrMode, Page, PageKind, Point, Source, Word
from paaltoets.model.quantities import CAPACITIES, QUANTITIES, Quantity
from paaltoets.model.reading import About, Cell, Column, Correction, FilledIn, Gap, Reading, Statement, Table, TableKind
from paaltoets.model.result import FORMAT, CptUse, EditionCapacity, Result, TipZones, Verdict
from paaltoets.model.text import InputError, Lang, Progress, Text, localised, no_progress, number
from paaltoets.model.trace import Trace
from paaltoets.model.value import Edition, Pile, Scope, SecondOpinion, Shape, Statistic, Status, Value, Working

__all__ = [
    "CAPACITIES",
    "FORMAT",
    "QUANTITIES",
    "About",
    "Box",
    "Cell",
    "Column",
    "Correction",
    "CptUse",
    "Curve",
    "Document",
    "Edition",
    "EditionCapacity",
    "Effect",
    "FilledIn",
    "Finding",
    "Gap",
    "InputError",
    "Lang",
    "Line",
    "OcrMode",
    "Page",
    "PageKind",
    "Pile",
    "Point",
    "Progress",
    "Quantity",
    "Reading",
    "Result",
    "Scope",
    "SecondOpinion",
    "Severity",
    "Shape",
    "Side",
    "Source",
    "Statement",
    "Statistic",
    "Status",
    "Table",
    "TableKind",
    "Text",
    "TipZones",
    "Trace",
    "Value",
    "Verdict",
    "Word",
    "Working",
    "cpt_key",
    "cpt_keys",
    "localised",
    "no_progress",
    "number",
]
