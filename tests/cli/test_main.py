import contextlib
import os
import signal
import subprocess
import sys

import pytest
import typer

from paaltoets import __version__, cli, pipeline
from paaltoets.cli import common, main
from tests.render import samples


def python(*args, **environment):
    return subprocess.run([sys.executable, *args], capture_output=True, env=os.environ | environment, check=False)


def test_the_version_through_python_m():
    run = python("-m", "paaltoets", "--version")
    assert (run.returncode, run.stdout.split()) == (0, [b"paaltoets", __version__.encode()])


def test_help_imports_no_heavy_library():
    run = python("-c", "import sys; from paaltoets.cli import main; main(['--help']); print(*sys.modules)")
    heavy = {"numpy", "pandas", "pandera", "pdfplumber", "pypdfium2", "PIL", "jinja2", "openpyxl", "starlette", "dask"}
    assert b"Opdrachten:" in run.stdout
    assert not heavy & set(run.stdout.decode("latin-1").split())


@pytest.mark.parametrize("args", [["--lang", "en", "verify", "--help"], ["verify", "--help", "--lang=en"]])
def test_help_in_english(args, capsys):
    assert main(args) == 0
    assert "Password of a locked PDF." in capsys.readouterr().out
    assert main(["verify", "--help"]) == 0
    assert capsys.readouterr().out.startswith("Gebruik:")


def test_all_help_has_both_languages():
    def helps(command):
        yield from (item.help for item in (command, *command.params))
        for child in getattr(command, "commands", {}).values():
            yield from helps(child)

    assert [text for text in helps(typer.main.get_command(cli._app())) if text not in common.ENGLISH_HELP] == []


@pytest.mark.parametrize(
    ("args", "told"),
    [
        (["verify"], "'REPORT.pdf' ontbreekt"),
        (["verfy"], "Bedoelt u 'verify'?"),
        (["verify", "a.pdf", "--ocr", "x"], "Ongeldige waarde voor '--ocr'"),
        (["verify", "mijn", "advies.pdf"], "aanhalingstekens"),
        (["verify", "--lang", "en"], "Missing argument"),
    ],
)
def test_a_usage_error_is_one_line(args, told, capsys):
    assert main(args) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert told in line


@pytest.fixture
def failing(tmp_path, monkeypatch):
    def run(error):
        def verify(*args, **options):
            raise error

        monkeypatch.setattr(pipeline, "verify", verify)
        (tmp_path / "a.pdf").write_bytes(samples.pdf())
        return main(["verify", str(tmp_path / "a.pdf"), "--out", str(tmp_path / "out")])

    monkeypatch.delenv("PAALTOETS_DEBUG", raising=False)
    return run


def test_an_unforeseen_error_is_one_line_and_a_traceback_on_request(failing, capsys, monkeypatch):
    assert failing(ValueError("two\nlines")) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "ValueError: two lines" in line and "PAALTOETS_DEBUG" in line
    monkeypatch.setenv("PAALTOETS_DEBUG", "1")
    assert failing(ValueError()) == 2
    assert "Traceback" in capsys.readouterr().err


def test_ctrl_c_writes_nothing(failing, capsys, tmp_path):
    assert failing(KeyboardInterrupt()) == 130
    assert capsys.readouterr().err == "paaltoets: Afgebroken.\n"
    assert not (tmp_path / "out").exists()


def test_ctrl_c_that_a_library_swallows_still_stops_the_run(tmp_path, monkeypatch):
    def verify(*args, **options):
        with contextlib.suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        return samples.result()

    monkeypatch.setattr(pipeline, "verify", verify)
    (tmp_path / "a.pdf").write_bytes(samples.pdf())
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert main(["verify", str(tmp_path / "a.pdf"), "--out", str(tmp_path / "out")]) == 130
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert not (tmp_path / "out").exists()


def test_a_legacy_code_page_spells_the_symbols():
    code = r"from paaltoets.cli import common, console; console.prepare(); common.say('\u03be3 \u2265 1 \xeb \u4e2d')"
    assert python("-c", code, PYTHONIOENCODING="cp1252").stdout.strip() == b"ksi3 >= 1 \xeb ?"


def test_control_characters_do_not_reach_the_terminal(capsys):
    common.say("\x1b[2J[red]a")
    assert capsys.readouterr().out == "?[2J[red]a\n"
