import io
import json
import os
import sys

import pytest
from pypdf import PdfWriter

import paaltoets
from paaltoets import render
from paaltoets.archive import history
from paaltoets.archive.isolation import Failure, Limits
from paaltoets.model import InputError, Text
from paaltoets.store.database import open_store
from tests.archive.support import entries, fill, pdf, results, run, sounding, verdicts


def failing(kind, job="read_report"):
    def before(name, *args):
        if name == job:
            raise Failure(kind, Text("Mis.", "Went wrong."))

    return before


def cpt_sources(result):
    return sorted(use["trace"]["source"] for use in json.loads(result)["cpts"])


def test_each_file_gets_the_result_that_verify_gives(folder, store):
    fill(folder, {"goed.pdf": pdf(1), "p/fout.PDF": pdf(2, planted=True), "p/DKM-1.csv": sounding(), "stuk.pdf": b"x"})
    run(folder, store)
    assert verdicts(store) == {"p/fout.PDF": "discrepancies", "stuk.pdf": "failed", "goed.pdf": "consistent"}
    assert entries(store)["stuk.pdf"].summary.reason.en == "stuk.pdf is not a PDF file."
    found = results(store)
    assert json.loads(found["goed.pdf"]) == json.loads(render.result_json(paaltoets.verify(folder / "goed.pdf")))
    with_cpt = paaltoets.verify(folder / "p/fout.PDF", cpt=folder / "p")
    assert json.loads(found["p/fout.PDF"]) == json.loads(render.result_json(with_cpt))


def test_copies_are_done_once_and_keep_their_own_names(folder, store):
    fill(folder, {"a.pdf": pdf(1), "kopie/b 'é'.pdf": pdf(1), "leeg.pdf": b"", "ook leeg.pdf": b""})
    assert run(folder, store) == {"read_report": 2, "check_report": 1}
    assert json.loads(results(store)["kopie/b 'é'.pdf"])["source"]["name"] == "b 'é'.pdf"
    assert entries(store)["ook leeg.pdf"].summary.reason.en.startswith("ook leeg.pdf is empty")


def test_only_what_changed_is_done_again(folder, store, tmp_path):
    fill(folder, {"a.pdf": pdf(1), "b/b.pdf": pdf(2), "b/DKM-1.csv": sounding(), "stuk.pdf": b"x"})
    run(folder, store)
    assert run(folder, store) == {}
    (folder / "a.pdf").rename(folder / "verplaatst.pdf")
    assert run(folder, store) == {}
    assert set(verdicts(store)) == {"verplaatst.pdf", "b/b.pdf", "stuk.pdf"}
    fill(folder, {"b/DKM-1.csv": sounding(qc=12)})
    assert run(folder, store) == {"read_cpts": 1, "check_report": 1}
    assert run(folder, store, edition="2025") == {"check_report": 2}
    policy = fill(tmp_path, {"beleid.toml": b"# nothing yet\n"}) / "beleid.toml"
    assert run(folder, store, policy=policy) == {"check_report": 2}
    # Read again, but to the same reading, so not checked again.
    assert run(folder, store, ocr="never") == {"read_report": 3}
    fill(folder, {"stuk.pdf": pdf(3)})
    assert run(folder, store) == {"read_report": 1, "check_report": 1}


def test_in_a_shared_folder_a_report_gets_only_the_cpts_that_it_names(folder, store):
    others = {f"S{number}.csv": sounding(number) for number in range(3, 70)}
    fill(folder, {"a.pdf": pdf(1), "b.pdf": pdf(2), "dkm001.csv": sounding(), "adressen.csv": b"a;b\n", **others})
    assert run(folder, store)["read_cpts"] == 69
    assert [cpt_sources(result) for result in results(store).values()] == [["dkm001.csv"]] * 2
    fill(folder, {"S5.csv": sounding(1), "S99.csv": sounding()})
    assert run(folder, store) == {"read_cpts": 2}


def test_copies_with_other_cpts_beside_them_are_read_once_and_checked_apart(folder, store):
    fill(folder, {"a/r.pdf": pdf(1), "b/r.pdf": pdf(1), "b/DKM-2.csv": sounding(), "b/anders.csv": sounding(3)})
    assert run(folder, store) == {"read_cpts": 2, "read_report": 1, "check_report": 2}
    found = results(store)
    assert (cpt_sources(found["a/r.pdf"]), cpt_sources(found["b/r.pdf"])) == ([], ["DKM-2.csv", "anders.csv"])


def test_a_cpt_file_that_kills_its_worker_is_a_gap_in_the_report_until_it_reads(folder, store):
    fill(folder, {"a.pdf": pdf(1), "DKM-1.csv": sounding()})
    run(folder, store, before=failing("crash", "read_cpts"))
    reasons = [gap["reason"]["en"] for gap in json.loads(results(store)["a.pdf"])["gaps"]]
    assert "CPT file DKM-1.csv was not used. Went wrong." in reasons
    run(folder, store)
    assert cpt_sources(results(store)["a.pdf"]) == ["DKM-1.csv"]


@pytest.mark.parametrize("job", ["read_report", "check_report"])
@pytest.mark.parametrize(
    ("kind", "remedy"),
    [
        ("time", {"limits": Limits(seconds=9999)}),
        ("memory", {"limits": Limits(megabytes=9999)}),
        ("error", {"retry": True}),
    ],
)
def test_a_failure_stands_until_something_may_have_cured_it(folder, store, job, kind, remedy):
    fill(folder, {"a.pdf": pdf(1)})
    run(folder, store, before=failing(kind, job))
    assert run(folder, store) == {}
    assert (entries(store)["a.pdf"].failure, entries(store)["a.pdf"].summary.reason.en) == (kind, "Went wrong.")
    assert run(folder, store, **remedy) == {job: 1, "check_report": 1}
    assert run(folder, store) == {}
    assert [verdicts(store, number)["a.pdf"] for number in "1234"] == ["failed", "failed", "consistent", "consistent"]


def test_a_crash_is_tried_once_more_by_itself(folder, store):
    fill(folder, {"a.pdf": pdf(1)})
    assert [run(folder, store, before=failing("crash")).total() for _ in range(3)] == [1, 1, 0]


def test_a_locked_file_fails_until_its_password_is_given(folder, store):
    writer = PdfWriter(clone_from=io.BytesIO(pdf(1)))
    writer.encrypt("zeer geheim")
    writer.write(folder / "slot.pdf")
    run(folder, store)
    assert "password" in entries(store)["slot.pdf"].summary.reason.en
    run(folder, store, password="zeer geheim")
    assert verdicts(store) == {"slot.pdf": "consistent"}
    assert b"geheim" not in store.read_bytes()


@pytest.mark.parametrize(
    ("mishap", "words"), [(os.remove, "not found"), (lambda path: os.truncate(path, 9), "changed during the run")]
)
def test_a_file_that_goes_or_changes_midway_taints_neither_its_copy_nor_the_next_run(folder, store, mishap, words):
    fill(folder, {"a.pdf": pdf(1), "b.pdf": pdf(1)})

    def before(job, file, *args):
        if job == "read_report" and file.path.endswith("a.pdf"):
            mishap(file.path)

    run(folder, store, before=before)
    assert verdicts(store) == {"a.pdf": "failed", "b.pdf": "consistent"}
    assert words in entries(store)["a.pdf"].summary.reason.en
    run(fill(folder, {"a.pdf": pdf(1)}), store)
    assert verdicts(store)["a.pdf"] == "consistent"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_names_that_are_no_utf8(folder, archive, tmp_path):
    fill(folder, {os.fsdecode(b"caf\xe9/r\xe9.pdf"): pdf(1), os.fsdecode(b"caf\xe9/s\xe9.csv"): sounding()})
    assert archive("run", folder).status == 0
    (file,) = json.loads(archive("list", "--json").out)
    assert (file["path"], file["verdict"]) == ("caf\\xe9/r\\xe9.pdf", "consistent")
    for command in ("report", "export", "baseline"):
        finished = archive(command, "--out", tmp_path / command)
        assert (finished.status, finished.err) == (0, "")
    assert archive("diff", "--against", tmp_path / "baseline", "--junit", tmp_path / "junit.xml").status == 0


def test_an_interrupted_run_shows_what_it_lacks_and_resumes(folder, store, archive):
    fill(folder, {"a.pdf": pdf(1), "b.pdf": pdf(2)})

    def before(job, file, *args):
        if job == "read_report" and file.path.endswith("b.pdf"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(folder, store, before=before)
    assert verdicts(store) == {"a.pdf": "consistent", "b.pdf": "pending"}
    assert "not finished" in archive("list").err
    assert archive("baseline").status == archive("diff", "--against", "1").status == 2
    assert run(folder, store) == {"read_report": 1, "check_report": 1}


def test_the_archive_is_never_written_to(folder, store, archive, tmp_path):
    fill(folder, {"a.pdf": pdf(1)})
    with pytest.raises(InputError, match="lies in the archive"):
        run(folder, folder / "elders" / ".." / "nieuw" / "store.sqlite")
    assert archive("run", folder).status == archive("baseline").status == 0
    for *command, target in (
        ("report", "--out", folder),
        ("export", "--out", folder / "uit"),
        ("baseline", "--out", folder / "b.jsonl"),
        ("diff", "--junit", folder / "j.xml"),
        ("diff", "--junit", store),
    ):
        assert archive(*command, target).status == 2
    assert archive("export", "--out", tmp_path, "--format", "csv").status == 0  # the folder above is no part of it
    assert [path.name for path in folder.rglob("*")] == ["a.pdf"]


def test_a_bad_policy_is_refused_before_any_work(folder, store, archive, tmp_path):
    fill(tmp_path, {"archief/a.pdf": pdf(1), "beleid.toml": b"onzin = 1\n"})
    refused = archive("run", folder, "--policy", tmp_path / "beleid.toml")
    assert (refused.status, "onzin" in refused.err) == (2, True)
    with open_store(store) as opened:
        assert history.runs(opened) == []


def test_pruning_keeps_baselines_the_last_runs_and_their_work(folder, store, archive):
    for seed in (1, 2, 3):
        run(fill(folder, {"a.pdf": pdf(seed), "DKM-1.csv": sounding()}), store)
    archive("baseline", "--run", "1", "--name", "vrijgave")
    with open_store(store) as opened:
        doomed = entries(store, "2")["a.pdf"].result
        assert opened.get(doomed)
    assert "deleted: 1" in archive("prune", "--keep", "1").out
    with open_store(store) as opened:
        assert [(run.id, run.baselines) for run in history.runs(opened)] == [(1, ("vrijgave",)), (3, ())]
        assert not opened.query("SELECT 1 FROM blobs WHERE key = ?", (doomed,))
    assert archive("diff", "--against", "vrijgave").status == 1
    assert run(folder, store, edition="2025") == {"check_report": 1}
    assert "[vrijgave]" in archive("runs").out
    assert archive("baseline", "--name", "vrijgave", "--remove").status == 0
    assert "[vrijgave]" not in archive("runs").out
