"""A result as files: result.json, report.html, workbooks."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from paaltoets.model import Lang, Result
from paaltoets.render import wording
from paaltoets.render.files import write_atomically
from paaltoets.render.json_file import load_result, result_json

if TYPE_CHECKING:
    from paaltoets.pdf import PdfFile

__all__ = ["load_result", "report_html", "result_json", "wording", "write_atomically"]


def report_html(result: Result, file: "PdfFile | Mapping[str, PdfFile] | None" = None, lang: Lang = "nl") -> str:
    """One self-contained page. With the open PDF, or an application's by their names, its findings show crops."""
    from paaltoets.render.report.page import page

    return page(result, file, lang)
