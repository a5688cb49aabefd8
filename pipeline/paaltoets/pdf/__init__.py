"""A PDF as a person sees it: from a file to a `Document` of lines, words and rules."""

from paaltoets.pdf.attachments import Attachment, Unpacker, attached_files
from paaltoets.pdf.blacked_out import blacked_out_pages
from paaltoets.pdf.file import MAX_BYTES, MAX_PAGES, PasswordError, PdfFile, open_pdf
from paaltoets.pdf.leaves import unfolded
from paaltoets.pdf.scans import glance_ahead, read_scans
from paaltoets.pdf.text import read_text

__all__ = [
    "MAX_BYTES",
    "MAX_PAGES",
    "Attachment",
    "PasswordError",
    "PdfFile",
    "Unpacker",
    "attached_files",
    "blacked_out_pages",
    "glance_ahead",
    "open_pdf",
    "read_scans",
    "read_text",
    "unfolded",
]
