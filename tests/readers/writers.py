"""Writes a document of `layouts` as text, a workbook or a PDF, in a random spelling."""

import csv
import io
import math
from xml.sax.saxutils import escape

from tests.readers.layouts import PAGE, PLOT, Grid, Number


def speller(decimal=".", thousands="", missing="", minus="-"):
    marks = str.maketrans({",": thousands, ".": decimal, "-": minus})

    def spell(cell):
        if not isinstance(cell, Number):
            return str(cell)
        if math.isnan(cell.value):
            return missing
        return f"{cell.value:,.{cell.decimals}f}".translate(marks) + cell.suffix

    return spell


def rows_of(document):
    for item in document:
        if isinstance(item, Grid):
            yield from item.header + item.body
        elif isinstance(item, str):
            yield [item]


def delimited(random, document):
    decimal = random.choice(".,")
    thousands = random.choice(["", "", "," if decimal == "." else ".", "\u00a0", "'"])
    spell = speller(decimal, thousands, random.choice(["", "-", "N/A", "failed"]), random.choice("-−"))
    case = random.choice([str, str, str.upper, str.lower])
    text = io.StringIO()
    quoting = random.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(
        text, delimiter=random.choice(",;\t|"), quoting=quoting, lineterminator=random.choice(["\n", "\r\n", "\r"])
    )
    rows = list(rows_of(document))
    width = random.choice([0, max(map(len, rows))])
    for row in rows:
        writer.writerow([case(spell(cell)) for cell in row] + [""] * (width - len(row)))
        if random.random() < 0.02:
            writer.writerow([""] * width)
    for encoding in random.sample(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252", "gb18030"], 7):
        try:
            return text.getvalue().encode(encoding)
        except UnicodeEncodeError:
            continue


def copied_from_pdf(random, document):
    """Single spaces between the cells."""
    spell = speller(missing=random.choice(["-", "N/A"]))
    return "\n".join(" ".join(filter(None, map(spell, row))) for row in rows_of(document)).encode()


def lined_up(random, document):
    """Padded into columns with spaces."""
    spell, pad, lines = speller(missing=random.choice(["", "-"])), random.choice([str.rjust, str.ljust]), []
    for item in document:
        if isinstance(item, Grid):
            rows = [[spell(cell) for cell in row] for row in item.header + item.body]
            widths = [max(len(row[at]) for row in rows if at < len(row)) for at in range(max(map(len, rows)))]
            lines += ["  ".join(map(pad, row, widths)) for row in rows]
        elif isinstance(item, str):
            lines.append(item)
    return "\n".join(lines).encode()


def _stored(cell):
    if isinstance(cell, Number):
        return None if math.isnan(cell.value) else speller()(cell) if cell.suffix else round(cell.value, cell.decimals)
    return None if cell == "" else cell


def workbook(sheets, kind="xlsx"):
    """`sheets` maps each name to its rows."""
    file = io.BytesIO()
    if kind == "ods":
        from odf import opendocument, table, text

        book = opendocument.OpenDocumentSpreadsheet()
        for name, rows in sheets.items():
            book.spreadsheet.addElement(sheet := table.Table(name=name))
            for row in rows:
                sheet.addElement(line := table.TableRow())
                for value in map(_stored, row):
                    if isinstance(value, str):
                        line.addElement(cell := table.TableCell(valuetype="string"))
                        cell.addElement(text.P(text=value))
                    else:
                        line.addElement(
                            table.TableCell() if value is None else table.TableCell(valuetype="float", value=value)
                        )
        book.write(file)
        return file.getvalue()
    import xlsxwriter
    import xlwt

    book = xlwt.Workbook() if kind == "xls" else xlsxwriter.Workbook(file, {"in_memory": True})
    for name, rows in sheets.items():
        sheet = book.add_sheet(name) if kind == "xls" else book.add_worksheet(name)
        for y, row in enumerate(rows):
            for x, value in enumerate(map(_stored, row)):
                if value is not None:
                    sheet.write(y, x, value)
    book.save(file) if kind == "xls" else book.close()
    return file.getvalue()


def spreadsheet(random, document):
    margin = [""] * random.choice([0, 2])
    rows = [[], *([*margin, *row] for row in rows_of(document))]
    return workbook({"Data": rows, "Notes": [["Checked by QA"]]}, random.choice(["xlsx", "xls", "ods"]))


def pdf(random, document, **style):
    """`style` fixes any of the choices that are otherwise random."""
    from reportlab import platypus
    from reportlab.lib.styles import ParagraphStyle
    from reportlab.pdfbase.pdfmetrics import stringWidth

    choices = {
        "ruled": [False, True],
        "page": [(595, 842), (842, 595), (842, 330)],
        "repeat_header": [False, True],
        "align": ["CENTER", "RIGHT", "LEFT"],
        "header_align": [None, None, "CENTER", "LEFT"],
        "font": ["Helvetica", "Times-Roman", "Courier"],
        "even": [False, True],
        "missing": ["", "-", "/"],
        "marks": [(".", ""), (".", ""), (".", ","), (",", " ")],
        "turned": [False, False, False, True],
    }
    style = {name: random.choice(options) for name, options in choices.items()} | style
    spell, (width, height), font = speller(*style["marks"], style["missing"]), style["page"], style["font"]

    def plain(cell):  # the standard fonts lack these
        return spell(cell).replace("℃", "°C").replace("′", "'")

    def table(grid):
        rows = [[plain(cell) for cell in row] for row in grid.header + grid.body]
        count = max(map(len, rows))
        rows = [row + [""] * (count - len(row)) for row in rows]
        merged = {(y, first) for y, first, last in grid.spans if last != first}
        widths = [
            max(stringWidth(row[x], font, 1) for y, row in enumerate(rows) if (y, x) not in merged) + 1
            for x in range(count)
        ]
        widths = [max(widths)] * count if style["even"] else widths
        size, head = min(8, (width - 80) / sum(widths)), len(grid.header)
        commands = [("FONT", (0, 0), (-1, -1), font, size, size * 1.2), ("ALIGN", (0, 0), (-1, -1), style["align"])]
        commands += [(f"{side}PADDING", (0, 0), (-1, -1), size / 4) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")]
        commands += [("SPAN", (first, y), (last, y)) for y, first, last in grid.spans]
        commands += [("GRID", (0, 0), (-1, -1), 0.3, "black")] * style["ruled"]
        if head and style["header_align"]:
            commands.append(("ALIGN", (0, 0), (-1, head - 1), style["header_align"]))
        repeat = head * style["repeat_header"]
        return platypus.Table(rows, [size * own for own in widths], style=commands, repeatRows=repeat, spaceAfter=8)

    def furnish(canvas, _):
        if style["turned"]:  # drawn on its side on an upright page
            canvas.setPageSize((height, width))
            canvas.transform(0, 1, -1, 0, height, 0)
        canvas.setFont(font, 8)
        canvas.drawString(40, height - 20, "Simulated lumen maintenance test of a 3000 K, 20 mA part")
        canvas.drawString(40, 15, "Report No. R2024-0117")
        canvas.drawRightString(width - 40, 15, f"Page {canvas.getPageNumber()} of 99")

    story = []
    for item in document:
        if isinstance(item, str):
            story.append(platypus.Paragraph(escape(plain(item)), ParagraphStyle("heading", fontName=font, fontSize=9)))
        else:
            story.append(platypus.PageBreak() if item is PAGE else _plot() if item is PLOT else table(item))
    file = io.BytesIO()
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), 30)
    template = platypus.BaseDocTemplate(file, pagesize=(width, height), encrypt=style.get("encrypt"), **margins)
    frame = platypus.Frame(30, 30, width - 60, height - 60)
    template.addPageTemplates(platypus.PageTemplate(frames=frame, onPage=furnish, pagesize=(width, height)))
    template.build(story)
    return file.getvalue()


def _plot():
    from reportlab.graphics.charts.lineplots import LinePlot
    from reportlab.graphics.shapes import Drawing, String

    drawing, plot = Drawing(420, 150), LinePlot()
    plot.x, plot.y, plot.width, plot.height, plot.data = 40, 30, 360, 100, [[(0, 100), (6000, 91)]]
    drawing.add(plot)
    drawing.add(String(150, 138, "Lumen maintenance (%)"))
    drawing.add(String(200, 2, "Time (hours)"))
    return drawing
