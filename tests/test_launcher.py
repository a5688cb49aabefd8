import importlib
import json
import os
import shutil
import socket
import subprocess
import sys
import tomllib
import urllib.request
import webbrowser
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest
from packaging.requirements import Requirement

from paaltoets import cli

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]

sys.path.insert(0, str(ROOT / "launcher"))
home, pythons, start, use = map(importlib.import_module, ("home", "pythons", "start", "use"))
sys.path.remove(str(ROOT / "launcher"))


def test_the_batch_file_has_the_line_ends_and_letters_that_cmd_needs():
    script = (ROOT / "start-paaltoets.cmd").read_bytes()
    assert script.isascii() and script.count(b"\n") == script.count(b"\r\n") > 0


@pytest.mark.parametrize(
    ("version", "machine", "platform", "has_ocr"),
    [((3, 11), "AMD64", "win-amd64", True), ((3, 14), "AMD64", "win-amd64", True),
     ((3, 15), "AMD64", "win-amd64", False), ((3, 13), "ARM64", "win-arm64", False)],
)  # fmt: skip
def test_ocr_is_asked_for_only_where_it_has_wheels(version, machine, platform, has_ocr):
    system = {"sys_platform": "win32", "platform_machine": machine, "python_version": "{}.{}".format(*version)}
    needed = {
        it.name for it in map(Requirement, PROJECT["dependencies"]) if not it.marker or it.marker.evaluate(system)
    }
    ocr = {"onnxruntime", "rapidocr", "msvc-runtime"}
    assert needed & ocr == (ocr if has_ocr else set())
    assert pythons.Python("", version, platform).has_ocr == has_ocr


@pytest.mark.parametrize(
    ("line", "names"),
    [
        (
            r'cmd.exe /c ""C:\p t\start-paaltoets.cmd" C:\R&D\a^1,2.pdf "C:\b c.zip""',
            [r"C:\R&D\a^1,2.pdf", r"C:\b c.zip"],
        ),
        (r'cmd.exe /c ""C:\p t\start-paaltoets.cmd" "', []),
        (r'cmd.exe /c ""C:\eigen.cmd" C:\a.pdf"', []),
        (r'"C:\Windows\system32\cmd.exe" ', []),
    ],
)
def test_dropped_names_arrive_whole(line, names):
    assert start.dropped(line) == names


def test_it_prefers_a_python_with_ocr_and_then_one_that_is_installed(tmp_path):
    old, new, newest = (pythons.Python("", (3, minor), "win-amd64") for minor in (12, 14, 15))
    found = [old, new, newest, pythons.Python("", (3, 14), "win-arm64")]
    assert start.best(found, tmp_path) == new
    for python in (old, newest):
        (tmp_path / python.venv).mkdir()
        (tmp_path / python.venv / "installed.txt").touch()
    assert start.best(found, tmp_path) == old


def test_a_python_describes_itself_and_another_file_does_not():
    assert pythons.described(sys.executable).version == sys.version_info[:2]
    assert pythons.described(__file__) is None


def test_the_store_stays_where_it_is_whichever_python_starts_it(tmp_path, monkeypatch):
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "AppData"))
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    assert home.data_folder() == tmp_path / "AppData" / "paaltoets"
    with monkeypatch.context() as patch:
        patch.setattr(sys, "base_prefix", "C:/Program Files/WindowsApps/Python")
        folder = home.data_folder()
    assert folder == tmp_path / "paaltoets-data"
    folder.mkdir()
    (folder / "paaltoets.sqlite").touch()
    assert home.data_folder() == folder


def test_it_installs_once_and_again_after_a_failure_or_a_change(tmp_path, monkeypatch):
    python, venv, steps, outcomes = pythons.Python("python", (3, 15), "win-amd64"), tmp_path / "venv", [], [0, 1]

    def call(command):
        venv.mkdir(exist_ok=True)
        steps.append(command[3])
        return outcomes.pop(0) if outcomes else 0

    monkeypatch.setattr(subprocess, "call", call)
    monkeypatch.setattr(pythons, "described", lambda path: python)
    assert [start.prepare(python, venv) for _ in range(3)] == [False, True, True]
    assert steps == ["venv", "pip", "venv", "pip"]
    (venv / "installed.txt").write_text("pypdf>=6")
    assert start.prepare(python, venv) and steps[4:] == ["pip"]
    monkeypatch.setattr(pythons, "described", lambda path: None)
    assert start.prepare(python, venv) and steps[5:] == ["venv", "pip"]


@pytest.fixture
def opened(monkeypatch):
    addresses = []
    monkeypatch.setattr(webbrowser, "open", lambda address: addresses.append(address) or True)
    return addresses


def test_a_dropped_report_is_verified_and_opened_although_another_file_fails(tmp_path, opened, capsys):
    report = shutil.copy(ROOT / "fixtures" / "mistakes.pdf", tmp_path / "advies é & co.pdf")
    assert use.main([str(tmp_path / "data"), str(tmp_path / "weg.pdf"), str(report)]) == 2
    (out,) = (tmp_path / "data" / "rapporten").iterdir()
    assert json.loads((out / "result.json").read_bytes())["verdict"] == "discrepancies"
    assert opened in ([str(out / "report.html")], [(out / "report.html").as_uri()])
    assert "weg.pdf bestaat niet" in capsys.readouterr().err


def test_whatever_is_dropped_goes_to_verify_and_namesakes_keep_their_own_report(tmp_path, opened, monkeypatch):
    calls = []
    monkeypatch.setattr(cli, "main", lambda args: calls.append(args) or 3)
    first, second, cpt = (str(tmp_path / name) for name in ("a/aanvraag.zip", "b/aanvraag.zip", "1.GEF"))
    assert use.main([str(tmp_path), cpt, first]) == use.main([str(tmp_path), second]) == 0
    assert (calls[0][:3], calls[1][:2]) == (["verify", first, f"--cpt={cpt}"], ["verify", second])
    assert len(set(opened)) == 2


@contextmanager
def page_of(folder):
    """The address of the page, from a launcher that is killed when the block ends."""
    code = "import sys, webbrowser, use; webbrowser.open = lambda a: print('>', a, flush=True); use.main(sys.argv[1:])"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT / "launcher"), *sys.path])}
    with subprocess.Popen([sys.executable, "-c", code, folder], env=environment, stdout=subprocess.PIPE) as process:
        try:
            yield next(line.split()[1].decode() for line in process.stdout if line.startswith(b">"))
        finally:
            for each in (*psutil.Process(process.pid).children(), process):
                each.kill()


def test_a_second_start_opens_the_running_page_and_not_that_of_another_user(tmp_path, opened):
    with socket.create_server(("127.0.0.1", 0)) as another:
        taken = another.getsockname()[1]
        (tmp_path / "port.txt").write_text(str(taken))
        with page_of(tmp_path) as address:
            assert address != f"http://127.0.0.1:{taken}/"
            assert use.main([str(tmp_path)]) == 0 and opened == [address]
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            with direct.open(address, timeout=60) as answer:
                assert b"paaltoets" in answer.read()
    assert (tmp_path / "paaltoets.sqlite").exists()
    with home.lock(tmp_path / "page.lock") as free_after_a_kill:
        assert free_after_a_kill
