"""CPT sheets drawn stroke by stroke, as field software and plotters do. `form(name, sounding)` gives the PDF."""

import io
import math
from itertools import pairwise

import numpy as np
from reportlab.pdfgen.canvas import Canvas

FORMS = {}
LEFT, TOP = 70, 760


class Paper:
    """A frame of 20 squares by 40 m, with 2 MPa to the square."""

    def __init__(self, sounding):
        self.buffer = io.BytesIO()
        self.canvas = Canvas(self.buffer, invariant=True)
        self.canvas.setFont("Helvetica", 7)
        self.s = sounding
        self.head = math.ceil(sounding.ground + 0.5)

    def y(self, level):
        return TOP - 16 * (self.head - level)

    def text(self, x, y, text, turn=0):
        self.canvas.saveState()
        self.canvas.translate(x, y)
        self.canvas.rotate(turn)
        self.canvas.drawCentredString(0, 0, text)
        self.canvas.restoreState()

    def grid(self, bars=False):
        lines = [(LEFT + 24 * n, TOP - 640, 0, 640) for n in range(21)] + [
            (LEFT, TOP - 16 * n, 480, 0) for n in range(41)
        ]
        self.canvas.setLineWidth(0.3)
        for x, y, width, height in lines:
            if bars:
                self.canvas.rect(x - 0.1, y - 0.1, width + 0.2, height + 0.2, stroke=0, fill=1)
            else:
                self.canvas.line(x, y, x + width, y + height)

    def levels(self, title="Diepte t.o.v. NAP [m]", spell=str, x=LEFT - 14):
        for n in range(41):
            self.text(x, TOP - 16 * n - 2.5, spell(self.head - n))
        self.text(30, 450, title, 90)

    def numbers(self, y, texts, start=LEFT, pitch=24, turn=0):
        for n, text in enumerate(texts):
            self.text(start + pitch * n, y, str(text), turn)

    def cone_scale(self, title="Conusweerstand [MPa]"):
        self.numbers(TOP + 5, range(0, 31, 2))
        self.text(250, TOP + 16, title)

    def points(self, across):
        return [(LEFT + x, self.y(z)) for x, z in zip(across, self.s.level, strict=True) if not math.isnan(x)]

    def stroke(self, points, colour=(0, 0, 0)):
        self.canvas.setStrokeColorRGB(*colour)
        path = self.canvas.beginPath()
        path.moveTo(*points[0])
        for point in points[1:]:
            path.lineTo(*point)
        self.canvas.drawPath(path)

    def block(self):
        self.canvas.drawString(LEFT, 60, f"Sondering {self.s.name}")
        self.canvas.drawString(LEFT, 48, f"Maaiveld NAP {self.s.ground:+.2f} m")

    def usual(self):
        self.grid()
        self.levels()
        self.cone_scale()
        self.block()

    @property
    def qc(self):
        return self.points(12 * np.minimum(self.s.qc, 30))

    @property
    def fs(self):
        return self.points(480 * np.minimum(self.s.series("fs"), 0.5))

    @property
    def rf(self):
        return self.points(480 - 12 * np.minimum(self.s.ratio, 10))


def kind(function):
    FORMS[function.__name__] = function
    return function


def form(name, sounding):
    paper = Paper(sounding)
    FORMS[name](paper)
    paper.canvas.save()
    return paper.buffer.getvalue()


@kind
def crowded(p):
    """qc and the ratio in one colour, 30 and 10 on one line, inclinations and peak values written in the frame."""
    p.grid()
    p.levels(spell="{:+d}".format)
    p.numbers(TOP + 4, range(0, 29, 2))
    p.numbers(TOP + 4, ["30 10", 8, 6, 4, 2, 0], start=430)
    p.text(170, TOP + 14, "Conusweerstand,qc [MPa] ->")
    p.text(490, TOP + 14, "<- Wrijvingsgetal,Rf [%]")
    p.numbers(TOP + 27, [".0", ".1", ".2", ".3", ".4", ".5"], pitch=48)
    p.text(170, TOP + 37, "Wrijvingsweerstand,fs [MPa] ->")
    for n in range(2, 24):
        p.text(420, TOP - 16 * n, f"{0.2 * n:.1f}")
    p.text(420, TOP - 10, "Hellingshoek")
    p.text(442, p.y(-18), "41.3")
    p.stroke(p.qc, (0, 0, 1))
    p.stroke(p.rf, (0, 0, 1))
    p.stroke(p.fs, (1, 0, 0))
    p.canvas.drawString(
        LEFT, 90, f"Opg.: AB d.d. 03-feb-2021 Coord.: X=123456.7 m Y= 456789.1 m MV = NAP {p.s.ground:+.2f} m"
    )
    p.canvas.drawString(LEFT, 60, "SONDERING MET PLAATSELIJKE KLEEFMETING")
    p.canvas.drawString(440, 70, "Opdr. 1021-1234")
    p.canvas.drawString(440, 58, "Sond.")
    p.canvas.drawString(480, 58, p.s.name)


@kind
def no_zero(p):
    """Scales without a zero, friction and inclination under the frame, the ground level written at a ground symbol."""
    p.grid()
    p.levels("<- Depth in m to reference level (NAP)")
    p.numbers(TOP + 5, range(2, 21, 2), start=LEFT + 24)
    p.text(190, TOP + 17, "Cone resistance (qc) in MPa")
    p.numbers(TOP + 5, [10, 8, 6, 4, 2], start=430)
    p.text(480, TOP + 17, "Friction ratio (Rf) in %")
    p.numbers(110, ["0.10", "0.20", "0.30", "0.40", "0.50"], start=LEFT + 48, pitch=48)
    p.text(190, 98, "Sleeve friction (fs) in MPa")
    p.text(500, 98, "Inclination (I) in degr")
    p.text(220, p.y(p.s.ground) + 3, f"G.L. : {p.s.ground:.2f} m NAP")
    for n in range(8):
        p.stroke([(150 + 4 * n, p.y(p.s.ground)), (147 + 4 * n, p.y(p.s.ground) - 4)], (0, 0, 1))
    for points, colour in ((p.points(12 * np.minimum(p.s.qc, 40)), (0, 0, 1)), (p.fs, (1, 0, 0)), (p.rf, (0, 0, 1))):
        p.stroke(points, colour)
    p.canvas.drawString(400, 60, "CPT no.:")
    p.canvas.drawString(450, 60, p.s.name)
    p.canvas.drawString(520, 60, "1/1")


@kind
def in_turns(p):
    """A plotter draws each reading of all three curves before the next, on a grid of 0.1 mm."""
    p.usual()
    p.numbers(108, ["0", "0,1", "0,2", "0,3", "0,4", "0,5"], pitch=48)
    p.text(190, 97, "Plaatselijke kleef [MPa]")
    p.numbers(TOP + 5, [8, 6, 4, 2, 0], start=454)
    p.text(500, TOP + 16, "Wrijvingsgetal [%]")
    steps = [(np.round(np.array(points) / 0.2835) * 0.2835).tolist() for points in (p.qc, p.fs, p.rf)]
    for at in range(max(map(len, steps)) - 1):
        for points in steps:
            if at + 1 < len(points):
                p.canvas.line(*points[at], *points[at + 1])


@kind
def loose_dashes(p):
    """Each dash of the friction is a path of its own."""
    p.usual()
    p.numbers(108, ["0", "100", "200", "300", "400", "500"], pitch=48)
    p.text(190, 97, "Wrijving [kPa]")
    p.stroke(p.qc)
    for at in range(0, len(p.fs) - 4, 6):
        p.stroke(p.fs[at : at + 4])


@kind
def there_and_back(p):
    """One path goes down along qc and comes up along the ratio; the grid is thin filled bars."""
    p.grid(bars=True)
    p.levels()
    p.cone_scale()
    p.block()
    p.numbers(TOP + 5, [8, 6, 4, 2, 0], start=454)
    p.text(500, TOP + 16, "Rf [%]")
    p.stroke(p.qc + p.rf[::-1])


@kind
def unsigned(p):
    """Levels without a sign on both sides of NAP, and upright numbers on the scale."""
    p.grid()
    p.levels("meters t.o.v. N.A.P.", lambda level: str(abs(level)) if level else "NAP")
    p.numbers(TOP + 10, range(0, 31, 5), start=LEFT + 2.5, pitch=60, turn=90)
    p.text(250, TOP + 24, "conusweerstand in MN/m2")
    p.block()
    p.stroke(p.qc)


@kind
def axis_in_the_middle(p):
    """The friction is mirrored to the left of the depth axis."""
    p.canvas.translate(25, 0)
    p.grid()
    p.levels(x=LEFT - 8)
    p.cone_scale()
    p.block()
    p.numbers(TOP + 5, ["0.4", "0.2"], start=LEFT - 60, pitch=30)
    p.text(25, TOP + 16, "fs [MPa]")
    p.stroke(p.qc)
    p.stroke(p.points(-150 * np.minimum(p.s.series("fs"), 0.4)))


@kind
def shadowed(p):
    """The curve is drawn twice, with dots on it, beside a straight line of effective stress."""
    p.usual()
    p.canvas.setLineWidth(1.5)
    p.stroke(p.qc, (0.8, 0.8, 1))
    p.canvas.setLineWidth(0.5)
    p.stroke(p.qc, (0, 0, 1))
    for x, y in p.qc[::25]:
        p.canvas.circle(x, y, 1.2)
    p.stroke([(LEFT, p.y(p.s.ground)), (LEFT + 200, p.y(p.s.level[-1]))], (0, 0.6, 0.6))


@kind
def by_soil(p):
    """The colour of the curve changes with the soil."""
    p.usual()
    points = p.qc
    for before, after in pairwise(points):
        p.stroke([before, after], (0.9, 0.7, 0) if after[0] > LEFT + 60 else (0, 0.5, 0))


@kind
def cut_and_reduced(p):
    """The calculation's cut-off resistance is drawn over the measured one."""
    p.usual()
    p.stroke(p.qc, (0, 0, 1))
    p.stroke(p.points(12 * np.minimum(0.8 * p.s.qc, 12)), (1, 0, 0))
    for row, (colour, text) in enumerate((((0, 0, 1), "qc"), ((1, 0, 0), "qc;z;a (afgesnoten)"))):
        p.stroke([(300, 90 - 12 * row), (320, 90 - 12 * row)], colour)
        p.canvas.drawString(325, 88 - 12 * row, text)
