"""What must hold of any report, tried on seeded ones."""

from collections import Counter
from dataclasses import replace
from itertools import cycle
from random import Random

import pytest

import paaltoets
from fixtures.generator import compose, with_unrelated
from tests.proof.designs import aligned, design, dutch, paged
from tests.typed import check, errors, read

SEEDS = range(12)


def unrelated(rng):
    """Pages without a pile calculation, in the words and units of one."""

    def between(low, high, decimals=0):
        return dutch(rng.uniform(low, high), decimals)

    chapters = ("Inleiding", "Grondonderzoek", "Draagkracht op druk", "Negatieve kleef", "Paalpuntniveau", "Uitvoering")
    contents = [(f"{number}", title, f"{3 * number + rng.randint(0, 2)}") for number, title in enumerate(chapters, 1)]
    points = [("Punt", "X", "Y", "Hoogte"), ("", "[m RD]", "[m RD]", "[m NAP]")]
    points += [(f"HB{n}", between(121e3, 122e3, 1), between(487e3, 488e3, 1), between(-1, 1, 2)) for n in range(1, 6)]
    reactions = [("Steunpunt", "RG;k", "RQ;k", "Rd"), ("", "[kN]", "[kN]", "[kN]")]
    for support in range(1, 7):
        dead, live = rng.randint(120, 400), rng.randint(30, 110)
        reactions.append((str(support), str(dead), str(live), dutch(1.2 * dead + 1.5 * live)))
    return {
        "contents": "# Inhoudsopgave\n\n" + aligned(contents),
        "coordinates": "# Inmeting\n\n" + aligned(points),
        "beams": "# Berekening van de funderingsbalken\n\nBalkafmeting   : 400 x 500 mm\n"
        f"Reductiefactor ξ   : 0,89\n\nTabel 9: oplegreacties\n{aligned(reactions)}",
        "guidelines": f"""
            # Richtlijnen voor de uitvoering

            Op de gemeten trilsnelheid komt een veiligheidsfactor 1,5. Een paal mag {between(50, 100)} mm
            van zijn plaats staan. De stelling weegt {between(400, 900)} kN en vraagt van het terrein een
            draagvermogen van {between(60, 120)} kPa. De hijskracht wordt afgerond op 1.0 kN.
        """,
    }


def outcome(result, pages):
    """The statuses on the old pages, and all findings. `pages` maps a page to its old number."""
    place = {v.id: (pages.get(v.page), round(v.bbox.x0), round(v.bbox.top), v.text) for v in result.values}
    statuses = {place[v.id]: v.status for v in result.values if v.page in pages}
    findings = Counter((f.rule, f.severity, frozenset(place[key] for key in f.blamed)) for f in result.findings)
    return statuses, findings, result.verdict


def unmoved(result):
    return outcome(result, {page: page for page in range(1, result.source.pages + 1)})


def unknown_words(rng, count):
    return ["".join(rng.choices("bghjlmvwxz", k=rng.randint(4, 8))).capitalize() for _ in range(count)]


def hide_headers(rng, made, keys):
    made.headers |= dict(zip(keys, unknown_words(rng, len(keys)), strict=True))


def raise_capacity(rng, made):
    """Makes one design capacity 12 to 40 % too high, in digits that stand nowhere else, and returns those."""
    row, key = rng.choice(made.rows), rng.choice([key for key in ("Rd", "net") if key in made.headers])
    text, right = made.text(), int(row[key])
    row[key] = rng.choice([str(n) for n in range(int(1.12 * right) + 1, int(1.4 * right)) if str(n) not in text])
    return row[key]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_designs_are_sound_and_recomputed(seed):
    made = design(seed)
    result = check(made.text())
    assert (result.verdict, errors(result)) == ("consistent", [])
    capacities = [value.status for value in result.values if value.quantity == "Rc_d"]
    assert len(capacities) >= len(made.rows) and set(capacities) == {"verified"}


@pytest.mark.parametrize("seed", SEEDS)
def test_unrelated_pages_put_anywhere_change_no_status_and_no_finding(seed):
    rng, made = Random(f"{seed}/pages"), design(seed)
    if seed % 2:
        raise_capacity(rng, made)
    pages = list(enumerate(made.pages(), 1))
    for page in rng.sample(list(unrelated(rng).values()), rng.randint(1, 4)):
        pages.insert(rng.randint(0, len(pages)), (None, page))
    longer = check(paged(page for _, page in pages))
    old = {new: number for new, (number, _) in enumerate(pages, 1) if number}
    assert outcome(longer, old) == unmoved(check(made.text()))


@pytest.mark.parametrize("seed", range(3))
def test_nor_do_they_in_a_generated_pdf(seed, tmp_path):
    pdf, _ = compose(seed, hazard=None, plots=False, cpts=2, sizes=1)
    longer, moved = with_unrelated(pdf, seed)
    (tmp_path / "bare.pdf").write_bytes(pdf)
    (tmp_path / "whole.pdf").write_bytes(longer)
    before, after = (paaltoets.verify(tmp_path / name, ocr="never") for name in ("bare.pdf", "whole.pdf"))
    assert before.coverage["verified"]
    assert outcome(after, {new: old for old, new in moved.items()}) == unmoved(before)


@pytest.mark.parametrize(("seed", "share"), list(zip(SEEDS, cycle([0.3, 0.6, 1]))))
def test_unknown_headers_never_give_an_error(seed, share):
    rng, made = Random(f"{seed}/headers {share}"), design(seed)
    hide_headers(rng, made, rng.sample(list(made.headers), round(share * len(made.headers))))
    assert [f.message.en for f in check(made.text()).findings if f.severity == "error" or f.group == "failed"] == []


@pytest.mark.parametrize(("seed", "share"), list(zip(SEEDS, cycle([0, 0.5, 1]))))
def test_a_raised_capacity_never_ends_as_verified_or_input(seed, share):
    rng, made = Random(f"{seed}/raised {share}"), design(seed)
    raised = raise_capacity(rng, made)
    hide_headers(rng, made, rng.sample(list(made.headers), round(share * len(made.headers))))
    result = check(made.text())
    statuses = [value.status for value in result.values if value.text == raised]
    assert statuses == ["discrepant"] or (share and statuses == ["unchecked"])
    assert result.verdict != "consistent"


@pytest.mark.parametrize("seed", range(4))
def test_columns_in_order_prove_themselves_under_unknown_headers(seed):
    made = replace(design(seed, closing=False), layout="one table")
    hide_headers(Random(seed), made, [key for key in made.headers if key != "tip"])
    proven = [v.text for v in read(made.text()).values if (v.quantity, v.reading) == ("Rc_d", "proven")]
    assert proven == [row["Rd"] for row in made.rows]


@pytest.mark.parametrize("seed", SEEDS)
def test_shuffled_columns_prove_nothing(seed):
    rng, made = Random(f"{seed}/shuffled"), design(seed, closing=False)
    keys = [key for key in made.headers if key != "tip"]
    hide_headers(rng, made, keys)
    for key in keys:
        for row, cell in zip(made.rows, rng.sample([row[key] for row in made.rows], len(made.rows)), strict=True):
            row[key] = cell
    values = [value for value in read(made.text()).values if value.table and value.value > 0]  # levels are below NAP
    assert len(values) == len(keys) * len(made.rows)
    assert [(value.text, value.quantity) for value in values if value.reading == "proven"] == []
