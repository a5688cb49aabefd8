"""Tables as they were met in the field."""

from tests.typed import as_marked, report
from tests.worked import HEAD, SOUND


def test_the_last_columns_of_a_wide_sheet_on_the_next_page():
    result = as_marked(
        report(
            HEAD,
            """
        Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d
                    [m NAP]    [kN]     [kN]     [kN]
        S1          -18,00     350      300      390✓
                    -18,50     420      352      463✓
        S2          -18,00     315      284      359✓
                    -18,50     385      333      430✓
        ---
        Fnk;d   Rc;net;d
        [kN]    [kN]
        60      330✓
        60      403✓
        72      287✓
        72      458✗
    """,
        )
    )
    assert [(v.scope.cpt, v.scope.tip_level) for v in result.values if v.text == "458"] == [("S2", -18.5)]


def test_a_table_with_a_depth_beside_its_level_runs_on_to_the_next_page():
    result = as_marked(
        report(
            HEAD,
            """
        Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d   Diepte
                    [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]       [m]
        S1          -18,00     350      300      390✓   60      330✓       18,60
                    -18,50     420      352      463✓   60      403✓       19,10
        ---
        Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d   Diepte
                    [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]       [m]
        S2          -18,00     315      284      359✓   72      287✓       18,60
                    -18,50     385      333      430✓   72      458✗       19,10
    """,
        )
    )
    assert {v.scope.tip_level for v in result.values if v.quantity == "Rc_net_d"} == {-18, -18.5}


def test_a_net_capacity_under_words_of_the_authors_own():
    result = as_marked(
        report(
            HEAD,
            """
                                                        Negatieve   Inzetbaar
        Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   kleef       restant
                    [m NAP]    [kN]     [kN]     [kN]   [kN]        [kN]
        S1          -18,00     350      300      390✓   60          330✓
                    -18,50     420      352      463✓   60          403✓
                    -19,00     490      411      540✓   60          480✓
        S2          -18,00     315      284      359✓   72          287✓
                    -18,50     385      333      430✓   72          458✗
                    -19,00     455      391      507✓   72          435✓
    """,
        )
    )
    assert [(v.quantity, v.reading) for v in result.values if v.text == "330"] == [("Rc_net_d", "proven")]


def test_definitions_hold_no_quantity_at_all():
    result = as_marked(
        report(
            SOUND,
            """
        Rekenvoorbeeld sondering S1, paalpuntniveau NAP -18,50 m

        Rb;cal   = 420✓ kN
        Rs;cal   = 352 kN
        Rc;d     = 463✓ kN
        ---
        Begrip        meetpunt
        Toelichting   Waar de conus de grond in gaat; van
                      dat punt is de hoogte bekend.
        Komt voor     4
        Begrip        mantel
        Toelichting   Het deel van de schacht waarop de
                      plaatselijke wrijving werkt.
        Komt voor     1
        Begrip        drukkracht
        Toelichting   Wat de wagen levert om de totale
                      weerstand te overwinnen.
        Komt voor     2
    """,
        )
    )
    assert (result.verdict, result.findings) == ("consistent", as_marked(SOUND).findings)
    assert [value.text for value in result.values if value.page == 2 and value.reading != "guessed"] == []
