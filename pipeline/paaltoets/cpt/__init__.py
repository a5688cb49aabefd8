"""GEF, BRO-XML, CSV and plotted CPTs, each read to one type: `model.Trace`."""

from paaltoets.cpt.scans import read_sheets
from paaltoets.cpt.sources import from_report, read_file, read_files, read_paths

__all__ = ["from_report", "read_file", "read_files", "read_paths", "read_sheets"]
