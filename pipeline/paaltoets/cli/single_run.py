"""What pays in a process that verifies one report and then ends."""

import atexit
import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def single_run() -> Iterator[None]:
    """Enter it before the heavy imports: the second core then loads pandera and compiles the templates meanwhile."""
    from paaltoets import second_core
    from paaltoets_schemas import rows

    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # nothing here uses its threads, which spin when they start
    with _rare_collection(), rows.bare_pandera(), second_core.engaged():
        second_core.later(rows.load)
        from paaltoets.render.report import templating

        templating.compiling()
        yield


@contextmanager
def _rare_collection() -> Iterator[None]:
    """Nearly all that one report allocates stays in use to the end, so a search for garbage finds little."""
    atexit.register(gc.freeze)  # spares the last search, through every library
    usual = gc.get_threshold()
    gc.set_threshold(1_000_000, 100)
    try:
        yield
    finally:
        gc.freeze()
        gc.unfreeze()  # all counts as old now, or the usual threshold would start a search at once
        gc.set_threshold(*usual)
