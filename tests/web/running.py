"""`paaltoets serve` as a user starts it."""

import re
import subprocess
import sys
from pathlib import Path

import psutil

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"
MISTAKES, SOUND = FIXTURES / "mistakes.pdf", FIXTURES / "sound.pdf"


class Server:
    def __init__(self, store, *options):
        self.options = ["--store", str(store), *options]
        self.port = 0

    def __enter__(self):
        """Entered again, it takes the same port."""
        main = "import sys; from paaltoets.cli import main; sys.exit(main())"
        command = [sys.executable, "-c", main, "serve", "--port", str(self.port), *self.options]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", errors="replace")
        found = re.search(r"http://127\.0\.0\.1:(\d+)", self.process.stdout.readline())
        if not found:
            self.__exit__()
        assert found, "the server did not start"
        self.url, self.port = found[0], int(found[1])
        return self

    def __exit__(self, *_):
        """As a power cut does it."""
        if self.process.poll() is None:
            # On Windows the process that was started is only a launcher.
            for child in psutil.Process(self.process.pid).children() if sys.platform == "win32" else ():
                child.kill()
            self.process.kill()
        self.process.communicate()
