"""The same two groups of piles, in the ways in which plans state them."""

from dataclasses import replace

import pytest

from paaltoets.application import Part
from paaltoets.application.stated import read_piles
from paaltoets.model import Box
from tests import typed

TWO = [(250, -15.0, 165, 8), (290, -16.5, 300, 16)]
FORMS = {
    "table beside the drawing": """
        A     B     C          merk   aantal   afmeting   p.p.n.        afhakhoogte   Fd
        1     2     3                          [mm]       [m NAP]       [m NAP]       [kN]
        4     5     6          A      8        250x250    -15,00        -1,65         165
        7     8     9          B      16       290x290    -16,50        -1,65         300
                               totaal 24
        """,
    "units in the cells": """
        Aantal    Paal              Inheidiepte      Belasting
        8 st.     prefab vk 250     NAP -15,00 m     165 kN
        16 st.    prefab vk 290     NAP -16,50 m     300 kN
        """,
    "depths below NAP": """
        Paalnummers           Schacht    Paalpunt     Rekenbelasting
                              mm         m - NAP      kN
        1 t/m 6, 23 en 24     250        15,00        165
        7-22                  290        16,50        300
        """,
    "mm to peil": """
        nr.         diam.    punt t.o.v. P    b.k. paal    Fd druk    Fd trek
        1 t/m 8     Ø250     -16200           -800         165        -
        9 t/m 24    Ø290     -17700           -800         300        40

        Peil = 0 = 1200 + NAP
        """,
    "a note gives the datum": """
        aantal    afmeting    paalpuntniveau    Fc;d [kN]
        8         250x250     -14,50            165
        16        290x290     -16,00            300

        Hoogtematen in m t.o.v. peil. Bouwpeil ligt op NAP -0,50 m.
        """,
    "english table": """
        Mark    No. off    Pile size    Toe level    Cut-off level    Design load
                           (mm)         (m NAP)      (m NAP)          (kN)
        P1      8          250 x 250    -15.00       -1.65            165
        P2      16         290 x 290    -16.50       -1.65            300
        """,
    "a row for each pile": "Paalnr.   X       Y       Afmeting   PPN [m NAP]   Fd [kN]\n"
    + "\n".join(
        f"{n:<9} {10 + n},0    5,0     "
        + ("250x250    -15,00        165" if n <= 8 else "290x290    -16,50        300")
        for n in range(1, 25)
    ),
    "labels on the left": """
        Paaltype              A           B
        Aantal                8           16
        Afmeting [mm]         250x250     290x290
        Puntniveau [m NAP]    -15,00      -16,50
        Belasting [kN]        165         300
        """,
    "a list for each group": """
        Paaltype        : prefab betonpaal
        Afmeting        : 250 x 250 mm
        Aantal          : 8
        Paalpuntniveau  : NAP -15,00 m
        Paalbelasting   : 165 kN

        Paaltype        : prefab betonpaal
        Afmeting        : 290 x 290 mm
        Aantal          : 16
        Paalpuntniveau  : NAP -16,50 m
        Paalbelasting   : 300 kN
        """,
    "a list without colons": """
        Type A
        aantal palen           8
        schachtdiameter        250 mm
        inheiniveau            15,00 m - N.A.P.
        Fc;d                   165 kN
        Type B
        aantal palen           16
        schachtdiameter        290 mm
        inheiniveau            16,50 m - N.A.P.
        Fc;d                   300 kN
        """,
    "a line for each group": """
        8x prefab 250x250, ppn -15.00 NAP, L=13.50 m, Fd=165 kN
        16x prefab 290x290, ppn -16.50 NAP, L=15.00 m, Fd=300 kN
        """,
    "tab stops": """
        8 st.     vk 250     p.p.n. 15000 - NAP     Fd = 165 kN     Rd = 180 kN
        16 st.    vk 290     p.p.n. 16500 - NAP     Fd = 300 kN     Rd = 370 kN
        """,
    "ranges in a list": """
        Palen 1 t/m 8: avegaarpaal Ø250, punt op P-16200, rekenwaarde 165 kN
        Palen 9 t/m 20, 21, 22-24: avegaarpaal Ø290, punt op 17,70 m onder peil, 300 kN druk, 40 kN trek

        Peil (P) = NAP +1,20 m
        """,
    "prose": """
        Onder de gevels komen 8 prefab betonpalen 250 x 250 mm, geheid tot NAP -15,00 m, met een
        rekenwaarde van de belasting van 165 kN per paal. Onder de bouwmuren komen 16 palen van
        290 x 290 mm met de punt op NAP -16,50 m; deze dragen ten hoogste 300 kN. Alle palen
        afhakken op NAP -1,65 m. Funderingsbalken 450 x 600 mm.
        """,
    "english prose": """
        Piles 1 to 8 are precast concrete piles 250 x 250 mm, driven to NAP -15.00 m, with a design
        load of 165 kN. Piles 9 to 24 are 290 x 290 mm with the toe at NAP -16.50 m and a design
        load of 300 kN.
        """,
    "the count last": """
        Stalen buispaal Ø250/280 mm, inheidiepte -15,00 m t.o.v. NAP, Fs;d = 165 kN (8 stuks)
        Stalen buispaal Ø290/320 mm, inheidiepte -16,50 m t.o.v. NAP, Fs;d = 300 kN (16 stuks)
        Bestaande houten palen Ø200 tot NAP -12,00 m, 14 stuks
        """,
    "legend and table": """
        Type A: prefab betonpaal 250x250 mm
        Type B: prefab betonpaal 290x290 mm




        type    aantal    ppn [m NAP]    Frep [kN]    Fd [kN]
        A       8         -15,00         130          165
        B       16        -16,50         240          300
        """,
    "tubes with their walls, and both datums": """
        8 stuks stalen buispaal Ø250x5 mm, inheiniveau NAP -15,00 m (peil -16,20), Fd = 165
        16 stuks stalen buispaal Ø290x6,3 mm, inheiniveau -17,70 t.o.v. peil (= NAP -16,50), druk/trek 300/60 kN

        Hoogtematen t.o.v. peil = NAP +1,20 m
        """,
    "the size first, over two lines": """
        Avegaarpaal rond 250 mm, aantal 8 stuks
            paalpunt op 15.000 mm - NAP, bovenkant paal 1.650 mm - NAP
            niet op trek belast, max. paalbelasting 165 kN
        Avegaarpaal rond 290 mm, aantal 16 stuks
            paalpunt op 16.500 mm - NAP, bovenkant paal 1.650 mm - NAP
            niet op trek belast, max. paalbelasting 300 kN
        """,
    "a list in english": """
        Pile group 1 (8 no.)
        - CFA pile, diameter 250 mm
        - tip level: -16.20 m relative to floor level
        - design compression load: 165 kN
        Pile group 2 (16 no.)
        - CFA pile, diameter 290 mm
        - tip level: -17.70 m relative to floor level
        - design compression load: 300 kN

        Floor level = 0.00 m = NAP +1.20 m
        """,
    "a title over two columns": """
        PALENSTAAT prefab betonpalen
        paal        afm.         niveau t.o.v. NAP        belasting
                    cm           kop        punt          druk     trek
        1-8         25x25        -1,65      -15,00        165      0
        9-24        29x29        -1,65      -16,50        300      0
        """,
    "one row in each table": """
        Prefab betonpalen 250x250 mm
        aantal    ppn [m NAP]    Fd [kN]
        8         -15,00         165

        Prefab betonpalen 290x290 mm
        aantal    ppn [m NAP]    Fd [kN]
        16        -16,50         300
        """,
    "on each sheet": """
        8 st. prefab 250x250, ppn NAP -15,00 m, Fd = 165 kN
        16 st. prefab 290x290, ppn NAP -16,50 m, Fd = 300 kN
        ---
        8 st. prefab 250x250, ppn NAP -15,00 m, Fd = 165 kN
        16 st. prefab 290x290, ppn NAP -16,50 m, Fd = 300 kN
        """,
}


def read(document):
    found = {}
    for one in read_piles(Part("plan.pdf", "pile_plan", document=document)).piles:
        key = one.pile.shaft and round(one.pile.shaft * 1000), one.level, one.amount("load")
        found[key] = found.get(key, 0) + (one.count or 0)
    return [(*key, count) for key, count in found.items()]


@pytest.mark.parametrize("form", FORMS)
def test_both_groups_are_read(form):
    assert read(typed.document(FORMS[form])) == TWO


@pytest.mark.parametrize(
    "text",
    [
        """
        Prefab betonpalen 250x250 mm, paalpuntniveau NAP -15,00 m
        8 stuks, Fd = 165 kN
        16 stuks, Fd = 180 kN
        """,
        """
        Prefab betonpalen 250x250 mm
        aantal    Fd [kN]    lengte [m]
        8         165        13,50
        16        180        13,50




        Alle palen: paalpuntniveau NAP -15,00 m
        """,
        """
        aantal    afmeting    ppn [m NAP]    Fd [kN]
        8         250x250     -15,00         165
        16        idem        "              180
        """,
    ],
)
def test_what_is_said_once_holds_for_all(text):
    assert read(typed.document(text)) == [(250, -15.0, 165, 8), (250, -15.0, 180, 16)]


@pytest.mark.parametrize("way", [1, -1])
def test_a_legend_at_a_right_angle_to_the_sheet(way):
    def turn(box):
        if way == 1:
            return Box(800 - box.bottom, box.x0, 800 - box.top, box.x1)
        return Box(box.top, 800 - box.x1, box.bottom, 800 - box.x0)

    document = typed.document(FORMS["english table"])
    words = [word for line in document.pages[0].lines for word in line.words]
    page = replace(document.pages[0], lines=(), turned=tuple(replace(w, box=turn(w.box), edges=()) for w in words))
    document = replace(document, pages=(page,))
    assert read(document) == TWO
    load = read_piles(Part("plan.pdf", "pile_plan", document=document)).piles[0].values["load"]
    assert load.bbox == turn(next(word.box for word in words if word.text == "165"))


def test_a_level_to_a_peil_that_nothing_ties_to_nap_is_not_guessed():
    assert read(typed.document("8 st. prefab 250x250, punt 15,00 m - peil, Fd = 165 kN")) == [(250, None, 165, 8)]
