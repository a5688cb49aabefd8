from paaltoets.archive.beside import MOST_REPORTS, Folder

FILES = {
    "dkm01.gef": ["DKM01"],
    "CPT000000123.xml": ["DKM 2"],
    "2021-118_DKM03.gef": ["2021-118_DKM03"],
    "2019-007_DKM03.gef": ["2019-007_DKM03"],
    "DKM-4.gef": [],
    "DKM-11.gef": ["DKM-11"],
    "S1.gef": ["S1"],
}


def folder_of(reports):
    folder = Folder({str(number) for number in range(reports)})
    for name, cpts in FILES.items():
        folder.add(name, name, cpts)
    return folder


def test_a_project_folder_gives_every_cpt():
    assert set(folder_of(MOST_REPORTS).of_report(["DKM-1"], None)) == set(FILES)


def test_a_shared_folder_gives_the_named_ones_also_the_unreadable_and_none_of_another_project():
    given = folder_of(MOST_REPORTS + 1).of_report(["DKM-1 en DKM-2", "DKM-3 (ontgraven)", "DKM-4"], "2021.118")
    assert set(given) == {"dkm01.gef", "CPT000000123.xml", "2021-118_DKM03.gef", "DKM-4.gef"}
