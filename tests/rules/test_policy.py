import pickle
import re
from pathlib import Path

import pytest

from paaltoets.model import InputError
from paaltoets.rules import Policy, load_policy
from paaltoets.rules.policy import Limits

TEXT = """name = "Súdwest-Fryslân"
off = ["norm-soil"]

[severity]
norm-alpha-p = "error"

[limits]
max_qb_mpa = 12.5
"""
EXPECTED = Policy("Súdwest-Fryslân", ("norm-soil",), (("norm-alpha-p", "error"),), Limits(max_qb_mpa=12.5))


def load(tmp_path, content):
    path = tmp_path / "beleid.toml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_policy(path)


@pytest.mark.parametrize(
    "content",
    [
        TEXT,
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("12.5", "12,5  # MPa"),
        TEXT.replace('"error"', '"Fout"'),
    ],
    ids=["plain", "bom", "utf16", "utf16 without bom", "cp1252", "crlf", "decimal comma", "dutch"],
)
def test_the_file_reads_as_windows_saves_it(tmp_path, content):
    assert load(tmp_path, content) == EXPECTED


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("[limits]\nmax_qb = 12", "unknown key 'limits.max_qb'. Did you mean 'max_qb_mpa'?"),
        ("[limit]", "unknown key 'limit'. Did you mean 'limits'?"),
        ('off = ["norm-alfa-p"]', "unknown rule 'norm-alfa-p'. Did you mean 'norm-alpha-p'?"),
        ('[severity]\nxyz = "note"', "unknown rule 'xyz'. See `paaltoets rules`."),
        ('[severity]\nnorm-xi = "fatal"', "not 'fatal'"),
        ('[limits]\noff = ["norm-xi"]', "above the first [heading]"),
        ('[severity]\noff = ["norm-xi"]', "above the first [heading]"),
        ("max_qb_mpa = 12", "under [limits]"),
        ("[limits]\nmax_qb_mpa = 12000", "from 1 to 15, not 12000"),
        ("[limits]\nmax_qb_mpa = nan", "not nan"),
        ("[limits]\nmax_qb_mpa = true", "not True"),
        ("[limits]\nmax_shaft_percent_of_base = 0.75", "from 5 to 1000"),
        ("[limits]\nmax_shaft_percent_of_base = 1,000", "line 2 is not valid TOML"),
        ("[limits]\nmin_cpts = 2.5", "whole number"),
        ('[limits]\ndriven_displacement_only = "nee"', "true or false"),
        ('off = "norm-xi"', "must be a list"),
        ("\n", "the file is empty"),
        ("limits = 3", "must be a heading"),
        ("format = 2", "this version reads format = 1"),
        ("name = {x}", "line 1 is not valid TOML"),
        (b"\x89PNG\x00\x81\x01", "not valid TOML"),
    ],
)
def test_what_is_not_understood_is_refused_by_name(tmp_path, content, words):
    with pytest.raises(InputError, match="^Policy file beleid.toml: .*" + re.escape(words)):
        load(tmp_path, content)


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        load_policy(tmp_path / "none.toml")
    with pytest.raises(InputError, match="cannot be opened"):
        load_policy(tmp_path)


def test_the_default_changes_nothing(tmp_path):
    assert load_policy(None) == load(tmp_path, "# no choices yet") == Policy()
    assert Policy().remarks() == ()


def test_the_fingerprint_follows_the_settings_and_not_their_spelling(tmp_path):
    first, second = (load(tmp_path, f"[limits]\nmax_qb_mpa = {x}") for x in ("12", "12.0"))
    assert first.fingerprint == second.fingerprint != Policy().fingerprint
    assert pickle.loads(pickle.dumps(EXPECTED)).fingerprint == EXPECTED.fingerprint != first.fingerprint


def test_a_finding_on_the_safe_side_or_in_doubt_is_never_raised():
    policy = Policy(severities=(("norm-alpha-p", "error"), ("norm-qb-limit", "error"), ("norm-load", "note")))
    assert [policy.severity("norm-alpha-p", given) for given in ("warning", "note")] == ["error", "note"]
    assert policy.severity("norm-qb-limit", "warning") == "warning"
    assert [policy.severity("norm-load", given) for given in ("error", "warning")] == ["note", "note"]


def test_the_examples_in_the_manual_load(tmp_path):
    manual = (Path(__file__).parents[2] / "docs" / "policy.md").read_text(encoding="utf-8")
    policies = [load(tmp_path, block) for block in re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)]
    assert Limits(12, 75, True) in [policy.limits for policy in policies]
