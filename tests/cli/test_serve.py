import pytest

from paaltoets.cli import main
from paaltoets.web import server


def test_it_listens_on_loopback_only_and_names_a_port_that_is_taken(tmp_path, capsys):
    with server.listen(0) as taken:
        host, port = taken.getsockname()
        assert host == "127.0.0.1"
        assert main(["serve", "--port", str(port), "--store", str(tmp_path / "store.sqlite")]) == 2
    assert f"Poort {port} is bezet" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("option", ["--store", "--policy", "--vocabulary", "--letter-template"])
def test_a_file_that_cannot_be_used_stops_it_at_the_start(tmp_path, capsys, option):
    wrong = tmp_path / "wrong"
    wrong.write_text("neither one thing nor another")
    assert main(["serve", "--port", "0", "--store", str(tmp_path / "store.sqlite"), option, str(wrong)]) == 2
    assert len(capsys.readouterr().err.splitlines()) == 1
    assert wrong.read_text() == "neither one thing nor another"
