"""Which CPT, pile and group a number belongs to. All figures are calculated by hand."""

from tests.typed import as_marked, changed, printed, report

FACTORS = "Berekend volgens NEN 9997-1 met ξ3 = 1,39 en γt = 1,2."

# Rc;d = (Rb + Rs) / 1,668
TABLE = """
    # Draagkracht prefab paal vierkant 250 mm

    Sondering   Paalpunt   Rb;cal   Rs;cal   Rc;d   Fnk;d   Rc;net;d
                [m NAP]    [kN]     [kN]     [kN]   [kN]    [kN]
    S1          -14,0      500      334      500    63      437
    S1          -15,0      560      441      600    63      537
    S2          -14,0      600      351      570    71      499
    S2          -15,0      610      474      650    71      579
"""


def advised(sentence):
    return report(
        FACTORS, TABLE, "---", f"# 5 Advies\n\nWij adviseren palen vierkant 250 mm tot NAP -15,0 m. {sentence}"
    )


def test_the_lowest_capacity_in_an_advice_is_held_to_the_cpts():
    as_marked(advised("De laagste netto draagkracht is 537✓ kN."))
    as_marked(advised("De laagste netto draagkracht is 557✗ kN."))


def test_a_capacity_that_is_at_least_so_much_is_held_to_the_weakest_cpt():
    as_marked(advised("De netto draagkracht is ten minste 537✓ kN."))
    as_marked(advised("De netto draagkracht is ten minste 612✗ kN."))


def test_a_capacity_that_is_needed_is_no_result():
    as_marked(advised("De netto draagkracht moet ten minste 612¿ kN zijn."))


def test_a_sentence_that_lists_the_cpts_names_its_quantity_once():
    as_marked(advised("De netto draagkracht is bij sondering S1 537✓ kN en bij sondering S2 579✓ kN."))


def test_a_case_leads_back_to_its_pile():
    result = as_marked(
        report(
            FACTORS,
            """
            # 4 Palen

            Gekozen is een avegaarpaal Ø350 mm.

            # REKENGEGEVENS Geval 1

            Paal   : avegaarpaal Ø300 mm

            # SAMENVATTINGSTABEL Geval 1

            Sondering   Paalpunt   qb;max   Rb;cal
                        [m NAP]    [MPa]    [kN]
            S1          -14,0      4,00     283✓
            S1          -15,0      5,00     353✓
            """,
        )
    )
    assert printed(result, "283").scope.pile.shaft == 0.3


def test_a_pile_may_go_by_the_size_of_its_foot():
    details = TABLE.replace("prefab paal vierkant 250 mm", "schroefpaal Ø450 mm")
    summary = """
        # 5 Samenvatting schroefpaal Ø380/450 mm

        Sondering   Paalpunt   Rc;net;d
                    [m NAP]    [kN]
        S1          -14,0      437✓
        S1          -15,0      537✓
        S2          -14,0      499✓
        S2          -15,0      597✗
    """
    as_marked(report(FACTORS, details, "---", summary))


def test_a_group_may_hold_only_some_of_the_cpts():
    as_marked(
        """
        # 1 Draagkracht per sondering, prefab paal vierkant 250 mm

        Rc;cal in kN

        Paalpunt    S1      S2      S3      S4      S5
        [m NAP]
        -14,0       810     850     902     1013    1101
        -15,0       932     964     1007    1150    1222
        -16,0       1041    1103    1141    1287    1361
        ---
        # 2 Groep van hal A, prefab paal vierkant 250 mm

        Paalpunt    Rc;cal;gem    Rc;cal;min
        [m NAP]     [kN]          [kN]
        -14,0       854✓          810✓
        -15,0       968✓          932✓
        -16,0       1095✓         1041✓
        """
    )


def test_a_row_of_a_transposed_table_may_be_of_one_cpt():
    as_marked(
        """
        # Groepsdraagkracht in kN, prefab paal vierkant 250 mm

        Paalpuntniveau [m NAP]    -14,0    -15,0    -16,0
        Rc;cal DKM1               810      932      1041
        Rc;cal DKM2               850      964      1103
        Gemiddelde Rc;cal;gem     830✓     948✓     1072✓
        """
    )


def test_a_sum_under_layers_is_of_the_cpt_above_it():
    as_marked(
        """
        # Negatieve kleef, prefab paal vierkant 250 mm

        Sond.   Grondsoort   dikte   σ'v;gem   K0·tanδ   Fnk
                             [m]     [kPa]     [-]       [kN]
        S1      klei         2,00    12,0      0,25      6,0✓
                veen         4,00    26,0      0,25      26,0✓
                Fnk;rep                                  32,0✓
        S2      klei         3,00    18,0      0,25      13,5✓
                veen         2,00    37,0      0,25      18,5✓
                klei         1,00    41,0      0,25      10,3✓
                Fnk;rep                                  42,3✓
        """
    )


def test_a_profile_takes_the_properties_of_its_soils_by_name():
    # Under water: clay 0 to 10 kPa over 2 m, peat 10 to 14 kPa over 4 m; 0,25 · (10 + 48) · 1,0 m = 14,5 kN.
    as_marked(
        report(
            FACTORS,
            """
            # GRONDSOORTEN

            Nr.   Omschrijving   γk        γsat;k    φ'k
                                 [kN/m3]   [kN/m3]   [°]
            1     Klei, slap     15.00     15.00     17.50
            2     Veen           11.00     11.00     15.00
            3     Zand, matig    18.00     20.00     32.50

            # BODEMPROFIELGEGEVENS: S1

            Grondwaterstand [m] : -1.00

            Laag   Van [m]   Tot [m]   Omschrijving
            1      -1.00     -3.00     Klei, slap
            2      -3.00     -7.00     Veen
            3      -7.00     -20.00    Zand, matig

            Traject negatieve kleef :   -1.00 tot -7.00 [m]

            # Draagkracht prefab paal vierkant 250 mm

            Sondering   Paalpunt   Rc;d    Fnk;d   Rc;net;d
                        [m NAP]    [kN]    [kN]    [kN]
            S1          -14.00     500.0   14.5✓   485.5
            S1          -15.00     600.0   14.5✓   585.5
            """,
        )
    )


def test_the_cone_resistance_after_an_excavation_follows_from_the_stresses():
    text = """
        # Trekpalen, prefab paal vierkant 250 mm, sondering S1

        van       tot       qc;z;a   σ'v;0   σ'v;ontgr   qc;ontgr
        [m NAP]   [m NAP]   [MPa]    [kPa]   [kPa]       [MPa]
        -8,00     -9,00     10,0     50,0    18,0        6,00✓
        -9,00     -10,00    12,0     60,0    28,0        8,20✓
        -10,00    -11,00    11,0     70,0    38,0        8,10✓
        -11,00    -12,00    12,0     80,0    48,0        9,30✓
    """
    as_marked(text)
    as_marked(changed(text, "8,20", "5,60✗"))


def test_a_design_spring_stiffness_stands_beside_its_representative_one():
    as_marked(
        """
        # Veerstijfheid, sondering S1, paalpuntniveau NAP -15,0 m

        Paalafmeting   Fc;rep   s1     kv;rep    kv;d
        [mm]           [kN]     [mm]   [kN/mm]   [kN/mm]
        250            450      9,0    50✓       38✓
        290            585      9,0    65✓       50✓
        320            702      9,0    78✓       60✓
        """
    )
