"""The norm: formulas and tables. No files, no frames, nothing of reports."""
