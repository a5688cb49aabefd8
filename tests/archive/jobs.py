"""Functions for worker processes to run: they have to be importable."""

import os
import re
import time
from pathlib import Path

from paaltoets.archive.isolation import report_progress
from paaltoets.model import InputError, Text


def count(to):
    for done in range(to):
        print("a library that prints")
        os.write(1, b"and one that does so from C\n")
        report_progress(Text("Tellen", "Counting"), done, to)
    return to


def refuse():
    raise InputError(Text("Geen PDF.", "Not a PDF."))


def hoard(megabytes):
    kept = b"x" * (megabytes * 2**20)
    time.sleep(60)
    return len(kept)


def spin(pid_file):
    """Never ends, and never lets go of the GIL."""
    Path(pid_file).write_text(str(os.getpid()))
    re.fullmatch(r"(a+)+b", "a" * 100)
