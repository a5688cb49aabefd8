import pytest

from tests.typed import amounts, as_marked, read, report
from tests.worked import HEAD, SOUND


@pytest.mark.parametrize(
    "level",
    [
        "NAP -14,5 m",
        "NAP - 14,5 m",
        "NAP −14,5 m",
        "N.A.P.-14.50",
        "14,5 m - NAP",
        "14,5 m -NAP",
        "14,5 m minus NAP",
        "14,5 m onder NAP",
        "-14,5 m NAP",
        "-14,50 m t.o.v. NAP",
    ],
)
def test_each_way_to_write_a_level(level):
    assert amounts(read(f"Het paalpuntniveau is {level} voor alle palen."), "tip_level") == [-14.5]


@pytest.mark.parametrize(("level", "meant"), [("NAP +0,65 m", 0.65), ("0,65 m + NAP", 0.65), ("- 0,65 m NAP", -0.65)])
def test_the_sign_of_a_ground_level(level, meant):
    assert amounts(read(f"Bij de sondering ligt het maaiveld op {level}."), "ground_level") == [meant]


def test_a_depth_under_the_ground_is_no_level():
    assert 14.5 not in amounts(read("De paalpunt staat op 14,5 m onder maaiveld."), "tip_level")


WORKED = {
    "wholly in sentences": """
        Wij rekenen een prefab paal van 250 x 250 mm door bij sondering S1, met de punt op 18,0 m - NAP.
        De gemiddelde conusweerstand is 12,0• MPa in traject I, 10,0• MPa in traject II en 5,0• MPa in
        traject III. Met αp = 0,7, β = 1,0 en s = 1,0 is de maximale puntweerstand 5,6✓ MPa, zodat de
        puntdraagkracht 350✓ kN bedraagt. De schachtwrijving levert 300 kN. De maximale draagkracht is
        dan 650✓ kN. Met ξ3 = 1,39 en γt = 1,20 wordt de rekenwaarde van de draagkracht 390✓ kN. De
        negatieve kleef bedraagt 60 kN. Er resteert een netto draagkracht van 330✓ kN.
    """,
    "in English sentences": """
        A precast pile of 250 x 250 mm is checked at CPT S1, with its tip at NAP -18.0 m. The base
        resistance is 350 kN and the shaft resistance is 300 kN. With a correlation factor of 1.39 and
        a partial factor of 1.20, the design resistance is 390✓ kN. Negative skin friction amounts to
        60 kN, which leaves a net capacity of 330✓ kN.
    """,
    "on the line after its formula": report(
        HEAD,
        """
        Sondering S1, paalpuntniveau NAP -18,0 m

        Rb;cal = 350 kN
        Rs;cal = 300 kN
        Rc;d = (Rb;cal + Rs;cal) / (ξ3 · γt)
             = 390✓ kN
        Fnk;d = 60 kN
        Rc;net;d = Rc;d - Fnk;d
                 = 330✓ kN
    """,
    ),
    "with the numbers filled in": report(
        HEAD,
        """
        Sondering S1, paalpuntniveau NAP -18,0 m

        qb;max = 5,6 MPa
        Rb;cal = Ab · qb;max = 0,0625 · 5600 = 350✓ kN
        Rs;cal = 300 kN
        Rc;d = (350 + 300) / (1,39 · 1,20) = 390✓ kN
        Fnk;d = 60 kN
        Rc;net;d = Rc;d - Fnk;d = 390 - 60 = 330✓ kN
    """,
    ),
}


@pytest.mark.parametrize("name", WORKED)
def test_a_calculation_outside_a_table(name):
    result = as_marked(WORKED[name])
    net = [(v.value, v.scope.cpt, v.scope.tip_level) for v in result.values if v.quantity == "Rc_net_d"]
    assert net == [(330, "S1", -18.0)]


def test_the_identity_of_a_report():
    about = read(report("Projectnummer : 2024-117\nDatum : 3 maart 2024", SOUND)).about
    assert (about.project_number, about.date, about.edition) == ("2024-117", "2024-03-03", "2017")
    assert about.pile_types == ("prefab betonpaal",)


@pytest.mark.parametrize(
    ("cited", "edition"),
    [
        ("NEN 9997-1+C1:2012", "2012"),
        ("NEN 9997-1:2016+C2:2017", "2017"),
        ("NEN 9997-1:2025", "2025"),
        ("NEN 6743-1:2006", "2006"),
    ],
)
def test_the_cited_edition(cited, edition):
    assert read(f"De palen zijn berekend volgens {cited}.").about.edition == edition


@pytest.mark.parametrize(
    ("sentence", "meant"),
    [
        ("Voor de kelder wordt het terrein 4,0 m ontgraven.", {"excavation_depth": 4.0}),
        ("Onder het gebouw komt een kelder met een diepte van 3,5 m.", {"excavation_depth": 3.5}),
        ("Voor de kelder wordt tot NAP -4,0 m ontgraven.", {"excavation_level": -4.0}),
        ("De bodem van de bouwkuip ligt op NAP -5,00 m.", {"excavation_level": -5.0}),
        ("Op het hele terrein wordt 2,0 m zand aangebracht.", {"fill_height": 2.0}),
        ("Het maaiveld komt na ophoging op NAP +0,50 m.", {"future_ground_level": 0.5}),
        ("Voor de liftput wordt 2,5 m ontgraven.", {}),
        ("Er mag niet dieper dan 2,0 m worden ontgraven.", {}),
        ("Het terrein is in het verleden met 2,0 m zand opgehoogd.", {}),
    ],
)
def test_earthworks(sentence, meant):
    reading = read(report(HEAD, sentence))
    names = ("excavation_depth", "excavation_level", "fill_height", "future_ground_level")
    assert {name: amount for name in names for amount in amounts(reading, name)} == meant


def test_a_depth_of_the_water_is_no_level_beside_levels_in_nap():
    reading = read("De paalpunt staat op NAP +4,0 m. Het grondwater staat 1,0 m onder maaiveld.")
    assert (amounts(reading, "tip_level"), amounts(reading, "groundwater_level")) == ([4.0], [])
