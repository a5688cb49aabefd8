"""What workers do. Each job depends on its arguments alone, so it gives the same answer on any machine."""

from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from paaltoets.archive.inventory import Content
from paaltoets.archive.summary import summarise
from paaltoets.model import Edition, Gap, InputError, OcrMode, Reading, Text, Trace, codec
from paaltoets.store.database import Packed, pack

if TYPE_CHECKING:
    from paaltoets.meaning import Vocabulary
    from paaltoets.rules.policy import Policy


class Read(NamedTuple):
    content: Packed
    cpts: tuple[str, ...]  # the names of the CPTs in it
    project: str | None = None


class Checked(NamedTuple):
    verdict: str
    result: Packed
    summary: str


def stand_in(sha256: str) -> str:
    """The name under which a PDF is read. Copies share one result, in which each puts its own name for this."""
    return f"{sha256[:24]}.pdf"


def read_report(pdf: Content, ocr: OcrMode, vocabulary: "Vocabulary | None", password: str | None) -> Read | Text:
    """A Text is why this content is no usable PDF. An InputError is trouble with the file, which may pass."""
    from paaltoets import pipeline
    from paaltoets.pdf import open_pdf

    data = pdf.read()
    try:
        with open_pdf(data, password, stand_in(pdf.sha256)) as file:
            _, reading, traces = pipeline.read(file, ocr=ocr, vocabulary=vocabulary or _built_in_words())
    except InputError as error:
        return error.text
    names = sorted({value.scope.cpt for value in reading.values if value.scope.cpt})
    return Read(pack(codec.dumps((reading, traces))), tuple(names), reading.about.project_number)


def read_cpts(file: Content, name: str) -> Read:
    from paaltoets import cpt

    traces, gaps = cpt.read_files([(name, file.read())])
    return Read(pack(codec.dumps((traces, gaps))), tuple(trace.name for trace in traces))


def check_report(read: bytes, cpt_files: list[bytes], policy: "Policy | None", edition: Edition | None) -> Checked:
    from paaltoets import render, rules

    reading, own_traces = codec.loads(tuple[Reading, tuple[Trace, ...]], read)
    beside = [codec.loads(tuple[tuple[Trace, ...], tuple[Gap, ...]], content) for content in cpt_files]
    traces = dict.fromkeys(trace for found, _ in beside for trace in found)
    reading = replace(reading, gaps=(*reading.gaps, *(gap for _, unread in beside for gap in unread)))
    result = rules.check(reading, (*traces, *own_traces), policy or rules.load_policy(None), edition)
    summary = codec.dumps(summarise(result, edition)).decode()
    return Checked(result.verdict, pack(render.result_json(result).encode()), summary)


@cache
def _built_in_words() -> "Vocabulary":
    from paaltoets.meaning import load_vocabulary

    return load_vocabulary(None)
