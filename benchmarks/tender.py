"""Reading a tender's data sheets."""

import io
from collections.abc import Iterator

from reportlab.platypus import PageBreak

from benchmarks.measure import Row, seconds
from dst.decisions.tender import Offer, Requirement, judge_tender
from dst.readers.claims import Sheet, read_sheets
from examples import make_data_sheets as simulated

_SHEETS, _TABLE_PAGES = 20, 5


def _sheet(number: int) -> bytes:
    """A simulated sheet of six pages: one about the product, and five of dense photometric tables."""
    parts = (simulated.sheet_a, simulated.sheet_b, simulated.sheet_c, simulated.sheet_d)[number % 4]()
    for page in range(_TABLE_PAGES):
        rows = [
            [f"{(row + 3) * (column + 7) * (page + number + 11) % 9973}" for column in range(12)] for row in range(34)
        ]
        parts += [PageBreak(), simulated.heading("Intensity after 100 h of life test"), simulated.table(rows)]
    file = io.BytesIO()
    simulated.write_sheet(file, f"Simulated batten {number}", parts)
    return file.getvalue()


def run() -> Iterator[Row]:
    files = [(f"{number}.pdf", _sheet(number)) for number in range(_SHEETS)]

    def read_and_judge() -> None:
        offers = [Offer(sheet) for sheet in read_sheets(files) if isinstance(sheet, Sheet)]
        tender = judge_tender(offers, Requirement.from_text(50_000, "L80B10"))
        assert sum(product.lumen_maintenance is not None for product in tender.products) == _SHEETS * 3 / 4

    yield Row("Twenty six-page data sheets, read and judged", seconds(read_and_judge, 1), "s", 10)
