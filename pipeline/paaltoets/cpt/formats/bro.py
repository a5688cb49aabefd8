"""The XML of the Basisregistratie Ondergrond, dispatched or delivered. Prefixes vary, so only local names count."""

import math
import re
from pathlib import PurePath
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from paaltoets.cpt.formats.sounding import Quantity, Sounding
from paaltoets.cpt.formats.text import NoCptError, measurement, printable, to_number
from paaltoets.model import InputError, Text, Trace

# Every record has the same 25 fields, measured or not.
_FIELDS = 25
_PLACES: dict[Quantity, tuple[int, ...]] = {
    "length": (0,),
    "depth": (1,),
    "qc": (3,),
    "tilt_x": (13, 11),
    "tilt_y": (14, 12),
    "tilt": (15,),
    "fs": (18,),
    "ratio": (24,),
}
_VOID = -999999

_DOCTYPE = Text("XML met een DOCTYPE wordt niet gelezen", "XML with a DOCTYPE is not read")
_BROKEN = Text("de XML is beschadigd of afgebroken op regel {line}", "the XML is damaged or cut off on line {line}")
_BORE = Text("het is een boorbeschrijving", "it is a bore log")
_OTHER = Text("de XML bevat geen sondeeronderzoek van de BRO", "the XML holds no BRO cone penetration survey")
_WITHDRAWN = Text(
    "de BRO heeft {name} ingetrokken (uit registratie genomen)", "the BRO has withdrawn (deregistered) {name}"
)
_ONE_OF = Text("sondering {name}: {why}", "CPT {name}: {why}")
_NO_VALUES = Text("de meetwaarden (cptResult) ontbreken", "the readings (cptResult) are missing")
_WIDTH = Text("meting {row} heeft {found} waarden in plaats van 25", "reading {row} has {found} values instead of 25")
_NO_HEIGHT = Text(
    "de maaiveldhoogte (offset) ontbreekt, zodat de dieptes niet aan NAP te koppelen zijn",
    "the ground level (offset) is missing, so the depths cannot be tied to NAP",
)
_NOT_NAP = Text(
    "de maaiveldhoogte staat t.o.v. ‘{datum}’ en niet t.o.v. NAP", "the ground level refers to ‘{datum}’, not to NAP"
)


def read(source: str, text: str) -> tuple[list[Trace], list[Text]]:
    if "<!DOCTYPE" in text:  # entities can be declared only there, so without one nothing expands or is fetched
        raise InputError(_DOCTYPE)
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    except ElementTree.ParseError as error:
        raise InputError(_BROKEN.format(line=error.position[0])) from None
    surveys = [element for element in root.iter() if element.find("{*}conePenetrometerSurvey") is not None]
    causes = [
        _WITHDRAWN.format(name=_name(element))
        for element in root.iter()
        if (element.findtext("{*}deregistered") or "").strip() == "ja" and element not in surveys
    ]
    if not surveys and not causes:
        raise NoCptError(_BORE if root.find(".//{*}boring") is not None else _OTHER)
    traces = []
    for survey in surveys:
        try:
            traces.append(_sounding(source, survey).trace())
        except InputError as error:
            causes.append(_ONE_OF.format(name=_name(survey), why=error.text) if len(surveys) > 1 else error.text)
    if not traces:
        raise InputError(causes[0])
    return traces, causes


def _name(element: Element) -> str:
    return printable(element.findtext(".//{*}broId") or element.findtext(".//{*}objectIdAccountableParty") or "?")[:40]


def _sounding(source: str, survey: Element) -> Sounding:
    def text(*path: str) -> str:
        return printable(survey.findtext("." + "".join(f"//{{*}}{step}" for step in path)) or "")

    ground_level = to_number(text("deliveredVerticalPosition", "offset"))
    if ground_level is None:
        raise InputError(_NO_HEIGHT)
    if (datum := text("deliveredVerticalPosition", "verticalDatum")).upper() != "NAP":
        raise InputError(_NOT_NAP.format(datum=datum[:20]))
    place = [to_number(part) for part in text("deliveredLocation", "pos").split()]
    records = _records(survey)
    sounding = Sounding(
        text("broId") or text("objectIdAccountableParty") or PurePath(source).stem,
        "xml",
        source,
        {},
        ground_level=ground_level,
        position=(place[0], place[1]) if len(place) > 1 and place[0] and place[1] else None,
        predrilled=to_number(text("predrilledDepth")) or 0.0,
    )
    for quantity, places in _PLACES.items():
        for at in places:
            values = np.array([measurement(record[at], row) for row, record in enumerate(records, 1)])
            sounding.columns[quantity] = np.where(values == _VOID, math.nan, values)
            if (values != _VOID).any():
                break
    return sounding


def _records(survey: Element) -> list[list[str]]:
    result = survey.find(".//{*}cptResult")  # a dissipation test has values too, under another name
    if result is None or not (values := (result.findtext("{*}values") or "").strip()):
        raise InputError(_NO_VALUES)
    encoding = result.find(".//{*}TextEncoding")
    marks = {} if encoding is None else encoding.attrib
    blocks = values.split(marks.get("blockSeparator") or ";")
    records = [block.strip().split(marks.get("tokenSeparator") or ",") for block in blocks if block.strip()]
    for row, record in enumerate(records, 1):
        if len(record) != _FIELDS:
            raise InputError(_WIDTH.format(row=row, found=len(record)))
    return records
