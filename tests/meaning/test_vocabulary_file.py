import pickle

import pytest

from paaltoets.meaning import load_vocabulary
from paaltoets.model import InputError
from paaltoets.proof import extract
from tests.typed import amounts, as_marked, document, read, report
from tests.worked import HEAD

WORDS = '# Koppen van één bureau\nRc_net_d = ["Reële ruimte", "Q-vrij"]\nFnk_d = ["Sleep"]\ncpt = ["Locatie"]\n'
TABLE = report(
    HEAD,
    """
    Locatie   Paalpunt   Rc;d   Sleep   Reële ruimte
              [m NAP]    [kN]   [kN]    [kN]
    S1        -18,00     390    60      330✓
    S2        -18,00     359    72      287✓
""",
)


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        path = tmp_path / "woorden.toml"
        path.write_bytes(text.encode(encoding))
        return path

    return save


def test_taught_headers_are_read_and_checked(saved):
    result = as_marked(TABLE, vocabulary=saved(WORDS))
    assert [value.scope.cpt for value in result.values if value.quantity == "Rc_net_d"] == ["S1", "S2"]


def test_taught_words_do_not_outlive_their_run(saved):
    read(TABLE, vocabulary=saved(WORDS))
    assert not amounts(read(TABLE), "Rc_net_d")


def test_a_taught_label_outside_a_table(saved):
    assert amounts(read(report(HEAD, "Q-vrij : 330 kN"), vocabulary=saved(WORDS)), "Rc_net_d") == [330]


def test_a_taught_word_goes_before_a_built_in_one(saved):
    reading = read(TABLE, vocabulary=saved('Rc_k = ["Rc;d"]'))
    assert (amounts(reading, "Rc_k"), amounts(reading, "Rc_d")) == ([390, 359], [])


@pytest.mark.parametrize("header", ["REËLE RUIMTE", " reële  ruimte ", "Reële ruimte [kN]", "Ree\u0308le ruimte"])
def test_a_header_may_be_typed_loosely(saved, header):
    assert amounts(read(TABLE, vocabulary=saved(f'Rc_net_d = ["{header}"]')), "Rc_net_d") == [330, 287]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_notepad_saves_it(saved, encoding):
    assert amounts(read(TABLE, vocabulary=saved(WORDS.replace("\n", "\r\n"), encoding)), "Rc_net_d") == [330, 287]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ('Rc_netto_d = ["Vrij"]', "Did you mean ‘Rc_net_d’"),
        ("Rc_net_d = [Vrij]", "line 1"),
        ("Rc_net_d = [330]", "list of texts"),
        ('Rc_net_d = [""]', "list of texts"),
        ('Rc_net_d = ["Vrij"]\nRc_d = ["vrij"]', "both Rc_net_d and Rc_d"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(saved, text, named):
    with pytest.raises(InputError) as refusal:
        load_vocabulary(saved(text))
    assert named in refusal.value.text.en
    assert "woorden.toml" in refusal.value.text.nl


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="weg"):
        load_vocabulary(tmp_path / "weg.toml")


def test_the_fingerprint_follows_the_words_and_not_the_comments(saved):
    first = load_vocabulary(saved(WORDS)).fingerprint
    assert load_vocabulary(saved(WORDS + "# klaar\n")).fingerprint == first
    assert first not in (load_vocabulary().fingerprint, load_vocabulary(saved('Fnk_d = ["Sleep"]')).fingerprint)


def test_a_vocabulary_can_be_sent_to_another_process(saved):
    sent = pickle.loads(pickle.dumps(load_vocabulary(saved(WORDS))))
    assert amounts(extract(document(TABLE), sent), "Rc_net_d") == [330, 287]
