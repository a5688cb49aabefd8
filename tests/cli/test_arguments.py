import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from paaltoets import long_paths, pipeline
from paaltoets.cli import arguments, main
from tests.render import samples

SOUND = Path(__file__).parents[2] / "fixtures" / "sound.pdf"
on_windows = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (r'p --cpt ".\Mijn map\" --lang en', ["p", "--cpt", ".\\Mijn map\\", "--lang", "en"]),
        (r'p ".\Mijn map\"', ["p", ".\\Mijn map\\"]),
        (r'"C:\a b\p" "c d\" --out "e f\"', [r"C:\a b\p", "c d\\", "--out", "e f\\"]),
        (r'p --out="c d\" "\\nas\e f.pdf" ""', ["p", "--out=c d\\", r"\\nas\e f.pdf", ""]),
        (r'p "c d\\" --password a\"b', None),  # PowerShell 7 doubles the backslash
        (r'p --address "De \"Oude\" Haven" map\ x', None),
    ],
)
def test_a_backslash_does_not_swallow_a_closing_quote(line, words):
    assert arguments.requoted(line) == words


@on_windows
def test_a_folder_as_powershell_completes_it(tmp_path):
    line = rf'"{sys.executable}" -X utf8 -m paaltoets verify --out ".\Mijn map\" "geen advies.pdf" --lang en'
    assert b"geen advies.pdf does not exist" in subprocess.run(line, cwd=tmp_path, capture_output=True).stderr


@pytest.fixture
def given(tmp_path, monkeypatch):
    """What `verify` gets for these arguments, in a folder with a report and some CPTs."""
    seen = {}
    monkeypatch.setattr(
        pipeline,
        "verify",
        lambda files, **rest: seen.update(rest, path=Path(files.members[0].name)) or samples.result(),
    )
    monkeypatch.chdir(tmp_path)
    Path("advies [2].pdf").write_bytes(samples.pdf())
    Path("s [1]").mkdir()
    for name in ("a.gef", "b.gef", "~$b.gef", "c.xml", "s [1]/d.gef"):
        Path(name).touch()

    def run(*args):
        main(["verify", *args])
        return seen

    return run


@pytest.mark.parametrize(
    ("args", "cpts"),
    [
        (["--cpt", "*.gef", "--cpt=?.xml"], ["a.gef", "b.gef", "c.xml"]),
        (["--cpt", "a.gef", "b.gef", "c.xml"], ["a.gef", "b.gef", "c.xml"]),
        (["--cpt", "s [1]/*.gef"], [str(Path("s [1]/d.gef"))]),
        (["--cpt", "DKM-1=c.*"], ["DKM-1=c.xml"]),
        (["--cpt", "*.csv"], ["*.csv"]),
    ],
)
def test_wildcards_are_expanded_in_paths_only(given, args, cpts):
    seen = given(*args, "* [2].pdf", "--password", "*")
    assert (seen["path"], list(seen["cpt"]), seen["password"]) == (Path("advies [2].pdf"), cpts, "*")


def test_a_wildcard_for_one_file_does_not_pick_among_several(given, capsys):
    Path("ander.pdf").touch()
    assert main(["inspect", "*.pdf", "--page", "1"]) == 2
    assert "*.pdf past op 2 bestanden" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("path", "opened", "shown"),
    [
        ("C:/a/../b/c.pdf", r"\\?\C:\b\c.pdf", r"C:\b\c.pdf"),
        (r"\\nas\p\c.pdf", r"\\?\UNC\nas\p\c.pdf", r"\\nas\p\c.pdf"),
        (r"\\?\C:\c.pdf", r"\\?\C:\c.pdf", r"C:\c.pdf"),
    ],
)
def test_the_prefix_for_long_paths_is_added_and_not_shown(path, opened, shown):
    assert long_paths.prefixed(path) == opened
    assert long_paths.plain(f"Kan {opened} niet lezen") == f"Kan {shown} niet lezen"


@on_windows
def test_paths_of_more_than_260_characters(tmp_path, capsys):
    folder = tmp_path.joinpath(*["een lange naam " * 4 + "x"] * 5)
    deep = long_paths.openable(folder)
    deep.mkdir(parents=True)
    shutil.copy(SOUND, deep)
    assert main(["cpt", str(folder / "sound.pdf"), "--out", str(folder / "cpt")]) == 0
    assert main(["verify", str(folder / "s*.pdf"), "--cpt", str(folder / "cpt"), "--out", str(folder / "uit")]) == 0
    assert f"Rapport: {folder}" in capsys.readouterr().out
    assert "DKM-1.gef" in json.dumps(json.loads((deep / "uit" / "result.json").read_bytes())["cpts"])
    assert main(["dossier", "add", "Z-1", str(folder / "*.pdf"), "--store", str(folder / "opslag.sqlite")]) == 0
    assert (deep / "opslag.sqlite").stat().st_size


@pytest.mark.parametrize("args", [["--version"], ["rules", "--markdown"]])
def test_a_closed_pipe_ends_it_quietly(args):
    reader, writer = os.pipe()
    os.close(reader)
    run = subprocess.run([sys.executable, "-m", "paaltoets", *args], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (run.returncode, run.stderr) == (2, b"")


@pytest.mark.parametrize(("folder", "warned"), [("OneDrive - Gemeente", True), ("OneDrive - Gemeente 2", False)])
def test_a_store_in_onedrive_gets_a_warning(tmp_path, monkeypatch, capsys, folder, warned):
    monkeypatch.setenv("OneDriveCommercial", str(tmp_path / "OneDrive - Gemeente"))
    main(["archive", "run", str(tmp_path / "leeg"), "--store", str(tmp_path / folder / "opslag.sqlite")])
    assert ("staat in OneDrive" in capsys.readouterr().err) == warned
