import re

import pytest

from paaltoets.model import InputError
from paaltoets.model.user_files import read_toml


def read(tmp_path, content):
    path = tmp_path / "eigen.toml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_toml(path)


@pytest.mark.parametrize(
    "content",
    [
        "a = [“’s-Gravenhage”, „b”]  # zo’n “naam”",
        "a = [‘’s-Gravenhage’, 'b']",
        'a = ["’s-Gravenhage”, “b”]',
        'a\xa0=\u202f["’s-Gravenhage",\xa0"b"]\r\x1a',
        "a = [“’s-Gravenhage”, “b”]".encode("cp1252"),
    ],
)
def test_quotes_and_spaces_of_a_word_processor(tmp_path, content):
    assert read(tmp_path, content) == {"a": ["’s-Gravenhage", "b"]}


def test_curly_quotes_within_a_text_stay(tmp_path):
    assert read(tmp_path, 'a = "de “kleef”, netto"\nb = “x”') == {"a": "de “kleef”, netto", "b": "x"}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("\nnaam = Almere", "regel 2 .* tussen aanhalingstekens"),
        ("a = 1\na = 2", "regel 2 .* al eerder"),
        ('a = "b\nc = 1', "sluitende aanhalingsteken"),
        ('a = ["b" "c"]', "komma"),
        ("a = 12 MPa", "zonder eenheid"),
        ("a: 1", "naam = waarde"),
        ('a = "α"\n'.encode() + 'b = "é"'.encode("cp1252"), "twee tekensets"),
        (b"{\\rtf1 a = 1}", "platte tekst"),
    ],
)
def test_the_cause_is_named_in_dutch(tmp_path, content, cause):
    with pytest.raises(InputError) as refusal:
        read(tmp_path, content)
    assert re.search(cause, refusal.value.text.nl)
