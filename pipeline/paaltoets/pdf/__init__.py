"""A PDF as a person sees it: from a file to a `Document` of lines, words and rules."""

from paaltoets.pdf.file import MAX_BYTES, MAX_PAGES, PasswordError, PdfFile, open_pdf
from paaltoets.pdf.scans import read_scans
from paaltoets.pdf.text import read_text

__all__ = ["MAX_BYTES", "MAX_PAGES", "PasswordError", "PdfFile", "open_pdf", "read_scans", "read_text"]
