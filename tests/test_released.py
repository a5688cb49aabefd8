"""What version 0.1.0 stored still opens, and what it offered still works."""

import os
import shutil
import socket
import subprocess
import sys
import sysconfig

import pytest


@pytest.mark.parametrize("part", ["store", "flags", "python", "result", "cli", "web"])
def test_the_released_version(shared, part):
    command = shutil.which("paaltoets", path=sysconfig.get_path("scripts"))
    if not command:
        pytest.skip("needs the paaltoets command beside this Python")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    run = subprocess.run(
        [sys.executable, shared / "released" / "check.py", command, part],
        env=os.environ | {"PAALTOETS_CHECK_PORT": str(port)},
        capture_output=True,
        text=True,
    )
    assert (run.returncode, run.stdout.split()[:2]) == (0, ["ok", part]), run.stdout + run.stderr
