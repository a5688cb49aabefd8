"""One page as it was read: drawn on its picture, and told in words."""

import io
import json
import textwrap
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence

from PIL import Image, ImageDraw, ImageFont, ImageStat

from paaltoets.meaning.units import scale_of, split_unit
from paaltoets.model import QUANTITIES, Box, Lang, Reading, Table, Text, Value
from paaltoets.pdf import PdfFile
from paaltoets.render import wording

_DPI = 150
_LEGEND_WIDTH, _LEGEND_LINE = 560, 27  # in pixels
# Red is kept for what was not understood.
_COLOURS = ("#1d5fa8", "#17805a", "#8a4fc2", "#a8621b", "#0d8296", "#a33a86", "#5f7316", "#44506b")
_UNKNOWN, _TABLE = "#d11f12", "#6b7785"
_NOT_UNDERSTOOD = Text("niet begrepen", "not understood")


def picture(file: PdfFile, reading: Reading, page: int, lang: Lang) -> bytes:
    """A PNG. Each number has a box, and its quantity's number in the legend stands beside it or above its column."""
    with file.sheet(page) as sheet:
        width = sheet.width
    scan = file.image(page, dpi=_DPI).convert("L").point(lambda grey: 70 + grey * 185 // 255)
    scale = scan.width / width
    values = [value for value in reading.values if value.page == page]
    keys = list(dict.fromkeys(value.quantity for value in values if value.quantity))
    tags = {key: (str(index + 1), _COLOURS[index % len(_COLOURS)]) for index, key in enumerate(keys)}
    legend = [(*tags[key], f"{key}: {QUANTITIES[key].name(lang)}") for key in keys]
    legend += [("?", _UNKNOWN, _NOT_UNDERSTOOD(lang)), ("T", _TABLE, Text("tabel", "table")(lang))]

    image = Image.new(
        "RGB", (scan.width + _LEGEND_WIDTH, max(scan.height, _LEGEND_LINE * (len(legend) + 4))), "#f4f6f8"
    )
    image.paste(scan)
    draw = ImageDraw.Draw(image, "RGBA")
    small, large = ImageFont.load_default(13), ImageFont.load_default(17)

    def frame(box: Box, colour: str, room: int, fill: bool = False) -> Box:
        drawn = Box(box.x0 * scale - room, box.top * scale - room, box.x1 * scale + room, box.bottom * scale + room)
        draw.rectangle(drawn, fill=f"{colour}22" if fill else None, outline=colour, width=2)
        return drawn

    def tag(x: float, y: float, text: str, colour: str) -> None:
        draw.rectangle((x, y, x + small.getlength(text) + 6, y + 16), fill=colour)
        draw.text((x + 3, y + 8), text, "white", small, anchor="lm")

    for number, table in enumerate(_tables(reading, page), 1):
        drawn = frame(table.bbox, _TABLE, 7)
        tag(max(0, drawn.x0 - 22), drawn.top, f"T{number}", _TABLE)
    for gap in reading.gaps:
        if gap.page == page and gap.bbox:
            drawn = frame(gap.bbox, _UNKNOWN, 4)
            tag(drawn.x1, drawn.top, "?", _UNKNOWN)
    tagged = set()
    for value in values:
        text, colour = tags.get(value.quantity or "", ("?", _UNKNOWN))
        drawn = frame(value.bbox, colour, 2, fill=True)
        if (column := (value.table or value.id, value.column, value.quantity)) not in tagged:
            tagged.add(column)
            tag(*_clearest(scan, drawn, small.getlength(text) + 6), text, colour)

    left = scan.width + 24
    title = Text("Pagina {page}: gelezen als", "Page {page}: read as").format(page=page)
    draw.text((left, 24), title(lang), "black", ImageFont.load_default(22))
    for line, (text, colour, meaning) in enumerate(legend):
        top = 70 + line * _LEGEND_LINE
        tag(left, top, text, colour)
        draw.text((left + 32, top + 8), _latin(meaning), "black", large, anchor="lm")
    stream = io.BytesIO()
    image.save(stream, "PNG")
    return stream.getvalue()


def account(reading: Reading, page: int, lang: Lang) -> Iterator[str]:
    """The lines that say what the picture shows."""
    values = [value for value in reading.values if value.page == page]
    for number, table in enumerate(_tables(reading, page), 1):
        rows = wording.counted(len(table.rows), Text("rij", "row"), Text("rijen", "rows"))
        yield f"T{number}: " + wording.joined((wording.TABLE_KIND[table.kind], rows, wording.scope(table.scope)))(lang)
        yield from _aligned([_column(table, index, values, lang) for index in range(len(table.columns))])
        yield ""
    if loose := [value for value in values if value.table is None]:
        yield Text("Buiten de tabellen:", "Outside the tables:")(lang)
        yield from _aligned(
            [
                (
                    v.label,
                    f"{v.quantity or _NOT_UNDERSTOOD(lang)} = {wording.printed(v)(lang)}",
                    wording.scope(v.scope)(lang),
                )
                for v in loose
            ]
        )
        yield ""
    if not values:
        yield Text("Op deze pagina is geen getal gelezen.\n", "No number was read on this page.\n")(lang)
    if reasons := dict.fromkeys(gap.reason(lang) for gap in reading.gaps if gap.page == page):
        yield Text("Niet gelezen:", "Not read:")(lang)
        yield from (f"  {reason}" for reason in reasons)
        yield ""


def unknown_headers(reading: Reading, page: int) -> list[str]:
    headers = [column.header for table in _tables(reading, page) for column in table.columns if column.unknown]
    headers += [value.label for value in reading.values if value.page == page and not (value.quantity or value.table)]
    headers += [gap.header or "" for gap in reading.gaps if gap.page == page and gap.kind in ("column", "line")]
    return [header for header in dict.fromkeys(" ".join(header.split()) for header in headers) if header]


def snippet(headers: Sequence[str], lang: Lang) -> Iterator[str]:
    """Lines for a vocabulary file. They are comments, so a line that is not filled in does no harm."""
    yield Text(
        "# Onbekende koppen. Zet dit in een bestand, haal het # weg, vul de grootheid in en geef --vocabulary BESTAND.",
        "# Unknown headers. Put this in a file, remove the #, fill in the quantity and pass --vocabulary FILE.",
    )(lang)
    by_unit: dict[str | None, list[str]] = defaultdict(list)
    for header in headers:
        by_unit[split_unit(header)[1]].append(header)
    for unit, members in by_unit.items():
        yield ""
        fitting = [key for key in QUANTITIES if unit and scale_of(key, unit)]
        if fitting:
            choices = Text("Grootheden in {unit}: {keys}", "Quantities in {unit}: {keys}")
            line = choices.format(unit=f"[{unit}]", keys=", ".join(fitting))(lang)
            yield from textwrap.wrap(line, 110, initial_indent="## ", subsequent_indent="## ")
        for header in members:
            yield f"# {Text('GROOTHEID', 'QUANTITY')(lang)} = [{json.dumps(header, ensure_ascii=False)}]"


def _clearest(scan: Image.Image, box: Box, width: float) -> tuple[float, float]:
    """The corner for a tag beside or above a box, wherever it hides the least of the page."""
    spots = [(box.x1, box.y - 8), (box.x0 - width, box.y - 8), (box.x0, box.top - 16)]
    return max(spots, key=lambda spot: ImageStat.Stat(scan.crop((*spot, spot[0] + width, spot[1] + 16))).mean[0])


def _tables(reading: Reading, page: int) -> list[Table]:
    return [table for table in reading.tables if table.page == page]


def _column(table: Table, index: int, values: Sequence[Value], lang: Lang) -> tuple[str, str, str]:
    column = table.columns[index]
    members = [value for value in values if value.table == table.id and value.column == index]
    keys = ", ".join(dict.fromkeys(value.quantity for value in members if value.quantity)) or column.quantity
    meaning = keys or (_NOT_UNDERSTOOD if column.unknown or members else Text("tekst", "text"))(lang)
    cells = [row[index].text for row in table.rows if row[index].text]
    examples = "; ".join(cells[:3]) + ("; …" if cells[3:] else "")
    return column.header, meaning + (f" [{column.unit}]" if column.unit else ""), examples[:60]


def _aligned(rows: Sequence[tuple[str, str, str]]) -> Iterator[str]:
    labels = [textwrap.shorten(label, 44, placeholder="…") for label, _, _ in rows]
    first, second = max(map(len, labels), default=0), max((len(row[1]) for row in rows), default=0)
    for label, (_, meaning, more) in zip(labels, rows, strict=True):
        yield f"  {label:{first}}  ->  {meaning:{second}}  {more}".rstrip()


def _latin(text: str) -> str:
    """Pillow's own font, which needs nothing of the system, has no accents and no Greek."""
    return unicodedata.normalize("NFKD", text.replace("ξ", "xi")).encode("ascii", "ignore").decode()
