import io
import zipfile
from random import Random

import numpy as np
import pytest

from dst.compat.readers import find_columns
from dst.errors import InputError
from dst.readers import limits
from dst.readers.quantities.cells import to_number
from dst.readers.table import read_file, read_tables
from tests.readers import writers
from tests.readers.layouts import Grid

ALIASES = {"hours": ["time", "elapsed time"], "temperature": ["temp"], "status": ["event"]}
CLEAN = "Time (h),Temp (°C),Status\n310,85.5,failed\n1298,-40,running\n12000,105,failed\n"
ROWS = [["Time (h)", "Temp (°C)", "Status"], [310, 85.5, "failed"], [1298, -40, "running"], [12000, 105, "failed"]]
GERMAN = "Time (h);Temp (°C);Status\n310;85,5;failed\n1.298;-40;running\n12.000;105;failed\n"


def columns(data):
    return find_columns(read_tables(data if isinstance(data, bytes) else data.encode(), "life.csv"), ALIASES, ["hours"])


@pytest.mark.parametrize(
    "data",
    [
        *(
            CLEAN.encode(code)
            for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850", "gbk")
        ),
        *(CLEAN.replace(",", separator) for separator in ("\t", ";", "|", " ", ", ")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", ",,\n,,,\n")),
        GERMAN,
        CLEAN.encode() + b"\nnote \xff\n",
        "sep=;\n" + GERMAN,
        GERMAN.replace(".", "\u202f"),
        GERMAN.replace(".", "'"),
        CLEAN.replace("1298", '"1,298"'),
        CLEAN.replace("-", "−"),
        CLEAN.replace("Time (h)", "ELAPSED_TIME_H"),
        "Life test, lot 7\n# 3 units\n\n" + CLEAN + "\nExported by QA\n",
        "Time,Temp,Status\n(h),(°C),\n" + CLEAN.split("\n", 1)[1],
        "Elapsed time (h)  Temp (°C)  Status\n             310       85.5  failed\n            1298        -40  running\n"
        "           12000        105  failed\n",
        *(
            writers.workbook({"Notes": [["Lot 7"]], "Data": [["Title"], [], *ROWS]}, kind)
            for kind in ("xlsx", "xls", "ods")
        ),
        writers.pdf(Random(1), ["Life test", Grid(ROWS[:1], ROWS[1:])]),
    ],
    ids=lambda data: "",
)
def test_every_spelling_gives_the_clean_files_result(data):
    read = columns(data)
    assert list(read.numbers("hours")) == [310, 1298, 12000]
    assert list(read.numbers("temperature")) == [85.5, -40, 105]
    assert read.texts("status") == ["failed", "running", "failed"]
    assert (read.unit("hours"), read.unit("temperature")) == ("h", "c")


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "1_000", "1,2,3", "12 34", "10³", "0x10", "2024-01-05", "--1"])
def test_what_only_looks_like_a_number_is_not_one(text):
    assert to_number(read_tables(f"a;b\n{text};x".encode(), "f")[0].rows[1][0]) is None


def test_a_mark_that_could_be_either_is_named_unless_the_caller_knows():
    read = columns("hours\tstatus\n1,298\tfailed\n2,450\tfailed\n")
    with pytest.raises(InputError, match=r'line 2, column "hours": "1,298" could mean 1298 .* thousands separator'):
        read.numbers("hours")
    assert list(read.numbers("hours", thousands=True)) == [1298, 2450]


def test_empty_cells_units_in_cells_and_the_other_columns_of_a_wide_table():
    read = columns("hours,A,B,\n0,0.35 A,1\n500,700 mA,n/a\n")
    assert [read.headers[at] for at in read.others] == ["A", "B"]
    assert list(read.numbers(1, units={"a": 1000, "ma": 1})) == [350, 700]
    np.testing.assert_array_equal(read.numbers(2, allow_empty=True), [1, np.nan])
    with pytest.raises(InputError, match=r'line 2, column "A": "0\.35 A" is not a number'):
        read.numbers(1)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "is empty"),
        ("cycles,status\n5,failed\n", 'no column is headed "hours" or "time"'),
        ("hours,status\n", "no rows of data"),
        ("hours,Hours\n1,2\n", "columns 1 and 2 are both headed"),
        ("hours,temp\n310,85,5\n", "line 2 has 3 cells under 2 headers, perhaps because a decimal comma"),
        ("hours temp status\n310 85 failed\n400 failed\n", "line 3 has 2 cells under 3 headers"),
        ("hours,temp\n\n310,85\n4OO,85\n", 'line 4, column "hours": "4OO" is not a number'),
        ("hours,temp\n310,85\n,85\n", 'line 3, column "hours": "" is empty'),
        (b"\x89PNG\r\n\x1a\n", "is a picture"),
        (bytes(range(256)), "not a kind of file"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        (b"%PDF-1.4 cut short", "damaged"),
    ],
)
def test_a_bad_file_is_told_why(data, message):
    with pytest.raises(InputError, match=message):
        columns(data).numbers("hours")


def test_an_unclosed_quote_does_not_swallow_the_rows_below():
    assert list(columns('hours,status\n1,"failed\n2,running\n3,failed\n').numbers("hours")) == [1, 2, 3]


def _rewritten(workbook, member, change):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith(member) else old.read(name))
    return file.getvalue()


def _far_cell(kind):
    book = writers.workbook({"Data": [[1], [2]] if kind != "xls" else [[1], *[[]] * 20_000, [*[""] * 255, 2]]}, kind)
    if kind == "xlsx":
        return _rewritten(book, "sheet1.xml", lambda xml: xml.replace(b'r="A2"', b'r="XFD1048576"'))
    repeated = (
        b'<table:table-row table:number-rows-repeated="900000"><table:table-cell table:number-columns-repeated="900" '
    )
    if kind == "ods":
        return _rewritten(
            book, "content.xml", lambda xml: xml.replace(b"<table:table-row><table:table-cell ", repeated)
        )
    return book


def _many_pages():
    from reportlab.pdfgen.canvas import Canvas

    canvas = Canvas(file := io.BytesIO())
    for _ in range(limits.MAX_PDF_PAGES + 1):
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def _unpacks_large():
    padding = b" " * limits.MAX_UNPACKED_BYTES
    return _rewritten(writers.workbook({"Data": ROWS}), "sheet1.xml", lambda xml: xml + padding)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"1" * (limits.MAX_FILE_BYTES + 1), "limit of 25 MB"),
        (lambda: b"1,2,3,4\n" * 250_001, "limit of 1,000,000 cells"),
        (lambda: b"1 " * 1_000_001, "limit of 1,000,000 cells"),
        (lambda: _far_cell("xlsx"), "stray cell"),
        (lambda: _far_cell("xls"), "stray cell"),
        (lambda: _far_cell("ods"), "limit of"),
        (_unpacks_large, "unpacks to more than the limit of 100 MB"),
        (_many_pages, "limit of 300 pages"),
    ],
)
def test_each_limit_refuses(make, message):
    with pytest.raises(InputError, match=message):
        read_tables(make(), "big")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"Cannot read .*absent\.csv"):
        read_file(tmp_path / "absent.csv")


def test_a_comma_and_a_space_part_cells_that_have_numbers_and_spaces_in_them():
    (table,) = read_tables(b"wavelength_nm, 85 C 0 h, 85 C 500 h\n400, 90, 80\n450, 91, 85\n", "lens.csv")
    assert table.rows[:2] == (("wavelength_nm", "85 C 0 h", "85 C 500 h"), ("400", "90", "80"))
