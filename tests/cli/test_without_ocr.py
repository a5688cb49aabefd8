import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfWriter

from paaltoets import pdf

SOUND = Path(__file__).parents[2] / "fixtures" / "sound.pdf"
ABSENT = "raise ModuleNotFoundError(__name__)"
NO_DLL = "raise ImportError('DLL load failed while importing onnxruntime_pybind11_state')"


@pytest.mark.parametrize(
    ("library", "failure", "cure"),
    [("onnxruntime", ABSENT, "[ocr]"), ("onnxruntime", NO_DLL, "Visual C++"), ("cv2", "raise OSError", "reinstall")],
)
def test_a_scan_is_listed_as_unread_with_the_cure(tmp_path, library, failure, cure):
    scan = io.BytesIO()
    with pdf.open_pdf(SOUND) as file:
        file.image(3, dpi=150).save(scan, "PDF", resolution=150)
    writer = PdfWriter()
    writer.append(SOUND, pages=(2, 3))
    writer.append(scan)
    writer.write(tmp_path / "a.pdf")
    (tmp_path / f"{library}.py").write_text(failure)

    command = [sys.executable, "-m", "paaltoets", "verify", "a.pdf", "--out", "out", "--lang", "en"]
    path = os.pathsep.join([str(tmp_path), *sys.path])
    run = subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": path}, capture_output=True)

    assert (run.returncode, run.stderr) == (3, b"")
    result = json.loads((tmp_path / "out" / "result.json").read_bytes())
    assert {value["page"] for value in result["values"]} == {1}
    assert [gap["page"] for gap in result["gaps"] if gap["kind"] == "page" and gap["blocking"]] == [2]
    assert cure.encode() in run.stdout
    assert cure.encode() in (tmp_path / "out" / "report.html").read_bytes()
