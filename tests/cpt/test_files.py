import codecs
import subprocess
import sys

import numpy as np
import pytest

from paaltoets import cpt
from paaltoets.model import Document, InputError, Source

COLUMNS = ("m, sondeerlengte, 1", "MPa, conusweerstand, 2")


def gef(rows="0.0 1.5\n0.5 2.5\n1.0 12.0\n", *extra, columns=COLUMNS, zid="31000, -1.25", code="GEF-CPT-Report"):
    header = ["GEFID= 1, 1, 0", f"REPORTCODE= {code}, 1, 1, 2", "TESTID= Sé-01", f"COLUMN= {len(columns)}"]
    header += [f"COLUMNINFO= {at}, {column}" for at, column in enumerate(columns, 1)]
    header += [*([f"ZID= {zid}"] if zid else []), *extra, "EOH="]
    return "".join(f"#{line}\n" for line in header) + rows


def bro(*readings, datum="NAP"):
    records = "".join(f"{length},-999999,-999999,{qc}{',-999999' * 21};" for length, qc in readings)
    return f"""<a:CPT_O xmlns:a="urn:a" xmlns:b="urn:b"><b:broId>CPT000000000001</b:broId>
        <a:deliveredLocation><b:location><b:pos>120000.5 480000.5</b:pos></b:location></a:deliveredLocation>
        <a:deliveredVerticalPosition><b:offset>2.0</b:offset><b:verticalDatum>{datum}</b:verticalDatum>
        </a:deliveredVerticalPosition><a:conePenetrometerSurvey><b:disResult><b:values>1,2;</b:values></b:disResult>
        <b:cptResult><b:values>{records}</b:values></b:cptResult></a:conePenetrometerSurvey></a:CPT_O>"""


def read(text, name="x.gef"):
    return cpt.read_file(name, text if isinstance(text, bytes) else text.encode())


def remarks(trace):
    return " ".join(remark.en for remark in trace.remarks)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "latin-1", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_gef_in_any_encoding(encoding, line_end):
    trace = read(gef().replace("\n", line_end).encode(encoding))
    assert (trace.name, trace.level, trace.qc) == ("Sé-01", (-1.25, -1.75, -2.25), (1.5, 2.5, 12.0))
    assert (trace.ground_level, trace.gaps, trace.remarks) == (-1.25, (), ())


def test_kpa_is_converted_and_9999_kpa_is_a_reading():
    trace = read(gef("0 1500\n1 9999\n", columns=(COLUMNS[0], "kPa, conusweerstand, 2")))
    assert trace.qc == (1.5, 9.999)
    assert "from kPa" in remarks(trace)


@pytest.mark.parametrize(
    ("void", "declared"), [("-1", ["COLUMNVOID= 2, -1"]), ("-9999", []), ("999.999", []), ("", [])]
)
def test_a_void_becomes_a_gap(void, declared):
    trace = read(gef(f"0 1\n0.1 2\n0.2 {void}\n0.3 4\n0.4 5\n", *declared))
    assert trace.qc == (1, 2, 4, 5)
    assert trace.gaps == ((-1.35, -1.55),)
    assert "No readings from NAP -1.35 to -1.55 m" in remarks(trace)


def test_a_void_in_another_column_costs_no_reading():
    columns = (*COLUMNS, "kPa, kleef, lokaal, 3")
    trace = read(gef("0 2 -1\n1 4 40\n2 5 -1\n", "COLUMNVOID= 3, -1", columns=columns))
    assert (trace.qc, trace.friction_ratio) == ((2, 4, 5), (None, 1.0, None))


def test_rows_that_are_simply_absent_are_a_gap():
    rows = "".join(f"{at / 50} 3\n" for at in range(200) if not 50 < at < 100)
    assert read(gef(rows)).gaps == ((-2.25, -3.25),)


def test_readings_in_a_predrilled_hole_are_not_used():
    trace = read(gef("0 0.1\n1 0.1\n1.5 6\n2 7\n", "MEASUREMENTVAR= 13, 1.5, m, voorgeboord"))
    assert (trace.level, trace.gaps) == ((-2.75, -3.25), ((-1.25, -2.75),))
    assert "Pre-drilled to 1.50 m" in remarks(trace)


@pytest.mark.parametrize(
    ("rows", "columns", "depth"),
    [
        ("0 1 20\n10 1 20\n", ["graden, helling, 8"], 9.3969),  # 10 cos 20°
        ("0 1 20 20\n10 1 20 20\n", ["graden, x, 21", "graden, y, 22"], 8.8913),  # 10 / √(1 + 2 tan² 20°)
        ("0 1 20 0\n10 1 20 -9.5\n", ["graden, helling, 8", "m, diepte, 11"], 9.5),
        ("0 1 0\n10 1 0\n", ["m, diepte, 11"], 10),  # a column that was never filled
        ("0 1\n-10 1\n", [], 10),
    ],
)
def test_depth(rows, columns, depth):
    trace = read(gef(rows, columns=(*COLUMNS, *columns)))
    assert trace.level[-1] == pytest.approx(-1.25 - depth, abs=1e-4)
    assert trace.remarks


def test_a_cut_off_file_loses_its_half_number():
    trace = read(gef("0 11.5\n1 12.5\n2 1", "LASTSCAN= 9"))
    assert trace.qc == (11.5, 12.5)
    assert "3 of the 9 rows" in remarks(trace)


def test_separators_and_decimal_commas_in_the_records():
    assert read(gef("0,0;1,5;!0,5;2,5;!\n", "COLUMNSEPARATOR= ;", "RECORDSEPARATOR= !")).qc == (1.5, 2.5)


def test_bro_xml_under_any_prefix_and_in_any_order():
    trace = read(bro((1.0, 8), (0.0, 2), (0.5, -999999), (1.5, 9)), "x.xml")
    assert (trace.name, trace.level, trace.qc) == ("CPT000000000001", (2.0, 1.0, 0.5), (2, 8, 9))
    assert (trace.gaps, trace.position) == (((2.0, 1.0),), (120000.5, 480000.5))


@pytest.mark.parametrize(
    "text",
    [
        "level,qc\n0.5,1.25\n-1.5,12\n",
        "\ufeffsep=;\r\nLevel;qc\r\n0,5;1,25\r\n−1,5;12\r\n;\r\n",
        '"level,qc"\n"0.5,1.25"\n"-1.5,12"\n',
        'level,qc\n"0,5","1,25"\n"-1,5",12\n',
        "Sondering 1\n\nqc\tNiveau\n[kPa]\t[m NAP]\n1.250\t0,5\n12.000\t1,5-\n",
        "Diepte t.o.v. NAP (m);Conusweerstand (MPa);opmerking\n0,5;1,25;zand\n-1,5;12;\n",
        "maaiveld;1,00\ndiepte;qc\n0,5;1,25\n2,5;12\n",
        "level,qc\n-1.5,12\n0.5,1.25\n",
        "0.5 1.25\n-1.5 12\n",
    ],
)
def test_csv_as_people_save_it(text):
    trace = read(text, "C:\\werk\\DKM 1.csv")
    assert (trace.name, trace.level, trace.qc, trace.gaps[1:]) == ("DKM 1", (0.5, -1.5), (1.25, 12), ())


@pytest.mark.parametrize(
    "text",
    [
        "Niveau [m -NAP];qc\n1,45;1\n3,45;12\n",
        "diepte;qc\nm onder NAP;MPa\n1,45;1\n3,45;12\n",
        *(
            f"{line}\ndiepte;qc\n0;1\n2;12\n"
            for line in (
                *("maaiveld;1,45 m - NAP", "maaiveld;-1,45;gemeten op 3 mei", "Maaiveld: NAP - 1,45", "mv,-1.45,GPS"),
                *("maaiveld;1,45 m onder NAP", "maaiveld [m -NAP];1,45", "maaiveld;1,45;m -NAP", "mv = -1,45 (GPS)"),
                *("maaiveld [cm NAP];-145", "maaiveld m -NAP;1,45", "maaiveld NAP -1,45 m"),
            )
        ),
    ],
)
def test_levels_below_nap_however_the_sign_is_given(text):
    trace = read(text, "x.csv")
    assert (trace.level, trace.qc) == ((-1.45, -3.45), (1, 12))


@pytest.mark.parametrize(
    "text",
    [
        "".join(f'"{line}";;\n' if "," in line else f"{line};\n" for line in gef("0;1.5\n0.5;2.5\n1;12").splitlines()),
        gef(columns=(*COLUMNS, "graden, helling, 8")),
        gef(zid="5709, -1.25, 0.01"),
    ],
    ids=["saved by Excel", "a last column that no row has", "NAP by its EPSG code"],
)
def test_gef_as_other_programs_leave_it(text):
    trace = read(text)
    assert (trace.name, trace.level, trace.qc) == ("Sé-01", (-1.25, -1.75, -2.25), (1.5, 2.5, 12.0))


def test_a_whole_ground_level_with_a_whole_accuracy():
    trace = read(gef(zid="31000, -4, 1"))
    assert trace.ground_level == -4 and "accuracy of 1 m" in remarks(trace)


def test_one_unusable_survey_does_not_cost_the_other():
    sound = bro((0, 1), (1, 2))
    broken = sound.replace("<b:offset>2.0</b:offset>", "").replace("0001", "0002")
    traces, gaps = cpt.read_files([("x.xml", f"<all>{broken}{sound}</all>".encode())])
    assert [trace.name for trace in traces] == ["CPT000000000001"]
    assert ["CPT000000000002: the ground level" in gap.reason.en for gap in gaps] == [True]


def test_a_typed_profile_keeps_its_steps_and_has_no_gaps():
    trace = read("level,qc\n0,1\n-10,1\n-10,15\n-25,15\n", "x.csv")
    assert trace.gaps == ()
    assert np.interp([9.99, 10.01], np.negative(trace.level), trace.qc).tolist() == [1, 15]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        (b"PK\x03\x04", "workbook"),
        (codecs.BOM_UTF8 + b"\0\1\2" * 9, "not a text file"),
        (gef(zid=None), "cannot be tied to NAP"),
        (gef(zid="32000, 4.2"), "not in NAP"),
        (gef(zid="31000, -1,25"), "decimal comma"),
        (gef(zid="31000, -9999.0"), "cannot be a level"),
        (gef(columns=(COLUMNS[0], "tsf, qc, 2")), "unit ‘tsf’"),
        (gef(columns=(COLUMNS[0], "kPa, qc, 2")), "check the unit"),
        (gef("0 1\n1 x\n"), "line 10, ‘x’"),
        (gef("0 1 2\n1 2 3\n"), "3 values"),
        (gef(""), "fewer than two"),
        (gef().split("#EOH")[0], "cut off"),
        (gef(code="GEF-BORE-Report"), "is not a CPT: it is a bore log"),
        (bro((0, 1), (1, 2), datum="LAT"), "not to NAP"),
        (bro((0, 1), (1, 2))[:-30], "damaged"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "DOCTYPE"),
        (f"<all>{bro((0, 1), (1, 2)) * 2}</all>", "holds 2 CPTs"),
        ("<a><b><broId>CPT9</broId><deregistered>ja</deregistered></b></a>", "the BRO has withdrawn .* CPT9"),
        (gef(zid="31000,-4,1"), "decimal comma"),
        (gef(columns=(COLUMNS[0], "s, tijd, 12", COLUMNS[1])), "2 values"),
        ("Niveau [m -NAP];qc\n-1,45;1\n-3,45;12\n", "sign .* is ambiguous"),
        ("Niveau [m NAP];qc\n1,45;1\n3,45;12\n", "sign .* is ambiguous"),
        ("maaiveld;-1,45 m -NAP\ndiepte;qc\n0;1\n2;12\n", "is ambiguous"),
        ("maaiveld;1,45;t.o.v. vloerpeil\ndiepte;qc\n0;1\n2;12\n", "not a level"),
        ("mv;1\nmaaiveld;2\ndiepte;qc\n0;1\n2;12\n", "more than one ground level"),
        ("<invoice/>", "is not a CPT"),
        ("naam;bedrag\na;1\n", "is not a CPT"),
        ("depth,qc\n0,1\n1,2\n", "not tied to NAP"),
        ("niveau t.o.v. maaiveld,qc\n0,1\n-1,2\n", "not tied to NAP"),
        ("0,1\n-1,2\n", "not tied to NAP"),
        ("level,qc\n0,1\n1,2\n", "rises like a depth"),
        ("level,qc\n0,1500\n-1,12000\n", "kPa"),
        ("level,qc\n0,5,1,25\n-1,5,12,0\n", "decimal commas"),
        ("level,qc\n0,1\n-1,2\n-2,2\n0,3\n-1,4\n", "line 5"),
        ("level,qc 1,qc 2\n0,1,2\n-1,2,3\n", "more than one column"),
    ],
)
def test_what_cannot_be_used_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause) as error:
        read(text, "x.dat")
    assert "x.dat" in error.value.text.nl


def test_a_folder_gives_what_it_can_and_lists_the_rest(tmp_path):
    (tmp_path / "sub").mkdir()
    files = {
        "sub/a.GEF": gef(),
        "b.gef": gef(code="GEF-BORE-Report"),
        "c.gef": gef(zid=None),
        "d.docx": "",
        "~$e.csv": "",
    }
    for name, text in files.items():
        (tmp_path / name).write_bytes(text.encode())
    traces, gaps = cpt.read_paths([str(tmp_path)])
    assert [trace.source for trace in traces] == ["a.GEF"]
    assert [(gap.kind, gap.reason.en.split(":")[0]) for gap in gaps] == [
        ("cpt", "b.gef is not a CPT"),
        ("cpt", "CPT file c.gef cannot be used"),
    ]
    for spec in (tmp_path / "b.gef", tmp_path / "c.gef", tmp_path / "absent.gef", f"S1={tmp_path}", "S1=", ""):
        with pytest.raises(InputError):
            cpt.read_paths([str(spec)])


def test_names_and_paths_may_hold_an_equals_sign(tmp_path):
    path = tmp_path / "mv=1.gef"
    path.write_bytes(gef().encode())
    for specs, expected in [
        ([str(path)], ("Sé-01", False)),
        ([f"DKM 1={path}"], ("DKM 1", True)),
        ([f'a=b="{path}"', str(tmp_path)], ("a=b", True)),
    ]:
        assert [(trace.name, trace.assigned) for trace in cpt.read_paths(specs)[0]] == [expected]


def test_attachments():
    attached = [("a.gef", gef().encode()), ("b.xml", b"<invoice/>"), ("logo.png", b"\0")]
    traces, gaps = cpt.from_report(Document(Source("r.pdf", "", 0), ()), attached)
    assert ([trace.source for trace in traces], [gap.kind for gap in gaps]) == (["a.gef"], ["cpt"])


def test_nothing_to_read_imports_nothing_heavy():
    script = "import sys; from paaltoets import cpt; cpt.read_paths([]); cpt.read_files([]); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "paaltoets.cpt" in modules
    assert not {"numpy", "pandas", "polars", "pygef"} & set(modules)


def test_real_files_agree_with_pygef(shared):
    import pygef

    traces, gaps = cpt.read_paths([str(shared / "cpt")])
    assert (len(traces), gaps) == (len(list((shared / "cpt").iterdir())), ())
    for trace in traces:
        if trace.origin == "gef":
            theirs = pygef.read_cpt(shared / "cpt" / trace.source).data
            ours = np.interp(theirs["depthOffset"], trace.level[::-1], trace.qc[::-1])
            assert np.quantile(np.abs(ours - theirs["coneResistance"].to_numpy()), 0.995) < 0.02, trace.source


def test_xml_and_gef_of_one_cpt_agree(shared):
    stem = shared / "cpt" / "GEOLib-Plus__CPT000000063044_IMBRO_A"
    (xml, as_gef), _ = cpt.read_paths([f"{stem}.xml", f"{stem}.gef"])
    assert (xml.name, xml.level, xml.qc, xml.position) == (as_gef.name, as_gef.level, as_gef.qc, as_gef.position)
