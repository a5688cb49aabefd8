"""Sound typed reports from a seed. Their numbers follow from the norm's formulas, written out here."""

import math
from dataclasses import dataclass
from random import Random

from tests.typed import report

# The words for each column, its unit and its decimals.
COLUMNS = {
    "tip": (("Paalpunt", "Puntniveau", "Paalpuntniveau"), "m NAP", 2),
    "qc1": (("qc;I",), "MPa", 1),
    "qc2": (("qc;II",), "MPa", 1),
    "qc3": (("qc;III",), "MPa", 1),
    "qb": (("qb;max", "qb,max"), "MPa", 2),
    "Rb": (("Rb;cal", "Rb;cal;max", "Rb,cal"), "kN", 0),
    "Rs": (("Rs;cal", "Rs;cal;max", "Rs,cal"), "kN", 0),
    "Rc": (("Rc;cal", "Rc;cal;max"), "kN", 0),
    "Rk": (("Rc;k",), "kN", 0),
    "Rd": (("Rc;d", "Rc,d"), "kN", 0),
    "Fnk": (("Fnk;d", "Fnk,d"), "kN", 0),
    "net": (("Rc;net;d", "Rc;netto;d"), "kN", 0),
}
OPTIONAL = (("qc1", "qc2", "qc3", "qb"), ("qc1", "qc2", "qc3"), ("Rc",), ("Rk",), ("Fnk", "net"))


@dataclass
class Design:
    """Everything is as printed, so a test can change a header or a cell before it asks for the text."""

    head: str
    layout: str
    headers: dict[str, str]
    rows: list[dict[str, str]]
    closing: list[str]  # the pages behind the tables

    def pages(self):
        cpts = list(dict.fromkeys(row["cpt"] for row in self.rows))
        if self.layout == "one table":
            tables = [self._table(self.rows)]
        else:
            tables = [
                f"Tabel {number}: draagkracht bij sondering {cpt}\n"
                + self._table([row for row in self.rows if row["cpt"] == cpt])
                for number, cpt in enumerate(cpts, 1)
            ]
        return [report(self.head, tables[0]), *tables[1:], *self.closing]

    def text(self):
        return paged(self.pages())

    def _table(self, rows):
        columns = [
            [header, f"[{COLUMNS[key][1]}]", *(row[key] for row in rows)] for key, header in self.headers.items()
        ]
        if self.layout == "one table":
            columns.insert(0, ["Sondering", "", *(row["cpt"] for row in rows)])
        return aligned(columns if self.layout == "transposed" else zip(*columns, strict=True))


def paged(pages):
    return "\n---\n".join(report(page) for page in pages)


def aligned(rows):
    rows = list(rows)
    widths = [max(map(len, column)) + 3 for column in zip(*rows, strict=True)]
    return "\n".join("".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def dutch(number, decimals=0):
    return f"{number:.{decimals}f}".replace(".", ",")


def design(seed, closing=True):
    """`closing=False` leaves out the worked example and the advice, which repeat numbers of the tables."""
    rng = Random(seed)
    size, xi = rng.choice((220, 250, 290, 320, 350, 400)), rng.choice((1.39, 1.32, 1.30, 1.26))
    kind, shape, alpha_p, alpha_s, area, perimeter = rng.choice(
        [
            ("prefab betonpaal", f"{size} x {size} mm", 0.7, 0.010, size**2 / 1e6, 4 * size / 1e3),
            ("prefab betonpaal", f"vierkant {size} mm", 0.7, 0.010, size**2 / 1e6, 4 * size / 1e3),
            ("vibropaal", f"rond {size} mm", 0.7, 0.014, math.pi * size**2 / 4e6, math.pi * size / 1e3),
        ]
    )
    head = f"""
        # Draagkracht op druk volgens NEN 9997-1:2017

        Paaltype       : {kind}
        Paalafmeting   : {shape}
        αp             : {dutch(alpha_p, 1)}
        αs             : {dutch(alpha_s, 3)}
        β              : 1,0
        s              : 1,0
        ξ3             : {dutch(xi, 2)}
        γt             : 1,20
    """
    rows, name = [], rng.choice(("S{}", "DKM-{}", "CPT0{}"))
    top, levels = -rng.randint(12, 22), rng.randint(4, 6)
    for cpt in range(1, rng.randint(2, 3) + 1):
        friction, shaft = rng.uniform(30, 90), rng.uniform(150, 300)
        for step in range(levels):
            qc1 = rng.uniform(9, 20)
            qc2 = qc1 * rng.uniform(0.7, 0.95)
            qc3 = qc2 * rng.uniform(0.4, 0.9)
            shaft += alpha_s * rng.uniform(6e3, 14e3) * perimeter * 0.5
            n = {"tip": top - step / 2, "qc1": qc1, "qc2": qc2, "qc3": qc3, "Rs": shaft, "Fnk": friction}
            n["qb"] = alpha_p * ((qc1 + qc2) / 2 + qc3) / 2
            n["Rb"] = 1000 * area * n["qb"]
            n["Rc"] = n["Rb"] + shaft
            n["Rk"] = n["Rc"] / xi
            n["Rd"] = n["Rk"] / 1.2
            n["net"] = n["Rd"] - friction
            rows.append({"cpt": name.format(cpt)} | {key: dutch(n[key], COLUMNS[key][2]) for key in n})
    left_out = {key for group in OPTIONAL if rng.random() < 0.3 for key in group}
    headers = {key: rng.choice(words) for key, (words, _, _) in COLUMNS.items() if key not in left_out}
    layout = rng.choice(("one table", "one table", "a table for each CPT", "transposed"))
    pages = [_example(rng, rng.choice(rows), xi, "net" in headers), _advice(rng, rows, headers)]
    return Design(head, layout, headers, rows, [page for page in pages if closing and rng.random() < 0.7])


def _example(rng, row, xi, net):
    lines = [
        ("Rb;cal", None, row["Rb"]),
        ("Rs;cal", None, row["Rs"]),
        ("Rc;cal", f"{row['Rb']} + {row['Rs']}", row["Rc"]),
        ("Rc;d", f"{row['Rc']} / ({dutch(xi, 2)} × 1,20)", row["Rd"]),
    ]
    if net:
        lines += [("Fnk;d", None, row["Fnk"]), ("Rc;net;d", f"{row['Rd']} - {row['Fnk']}", row["net"])]
    sums = rng.random() < 0.6
    return report(
        f"# Rekenvoorbeeld\n\nSondering {row['cpt']}, paalpuntniveau NAP {row['tip']} m",
        "\n".join(f"{symbol:9}= {f'{sum_} = ' if sums and sum_ else ''}{result} kN" for symbol, sum_, result in lines),
    )


def _advice(rng, rows, headers):
    key, tip = "net" if "net" in headers else "Rd", rng.choice(rows)["tip"]
    table = [("Sondering", "Paalpuntniveau", headers[key]), ("", "[m NAP]", "[kN]")]
    table += [(row["cpt"], tip, row[key]) for row in rows if row["tip"] == tip]
    return report("# Funderingsadvies", aligned(table))
