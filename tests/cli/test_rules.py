from pathlib import Path

from paaltoets.cli import main
from paaltoets.rules import RULES


def test_every_rule_is_listed_with_its_clause(capsys):
    assert main(["rules"]) == 0
    lines = {line.split()[0]: line for line in capsys.readouterr().out.splitlines() if line.startswith("  ")}
    assert lines.keys() == RULES.keys()
    assert all((rule.clause or "") in lines[code] for code, (rule, _) in RULES.items())


def test_one_rule_in_full_in_english(capsys):
    assert main(["rules", "norm-alpha-p", "--lang", "en"]) == 0
    out = " ".join(capsys.readouterr().out.split())
    assert "table 7.c" in out and "may rest on load tests" in out


def test_an_unknown_rule_gets_a_suggestion(capsys):
    assert main(["rules", "norm-ksi"]) == 2
    assert "Bedoelt u 'norm-xi'?" in capsys.readouterr().err


def test_the_manual_is_current(capsys):
    assert main(["rules", "--markdown", "--lang", "en"]) == 0
    manual = (Path(__file__).parents[2] / "docs" / "rules.md").read_text(encoding="utf-8")
    assert manual == capsys.readouterr().out, "run: paaltoets rules --markdown --lang en > docs/rules.md"
