"""Which LED an LM-80 report is about, and the report's number, for a record to cite."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from dst.measurements.lm80 import DataSet
from dst.readers.limits import MAX_FILES
from dst.readers.lm80 import interpret_lm80
from dst.readers.quantities import as_text
from dst.readers.table import Table, read_tables

_ROWS = 150
_NUMBER = r"(?:test )?report ?(?:no\b|number|id\b|#)|(?:prüf)?bericht(?:s|-| )?(?:nr|nummer)|报告编号|報告書番号"
_MODEL = (
    r"(?:tested |led |test )?(?:model|part|product) ?(?:no\b|number|name|tested|#)|(?:led )?model(?= ?:|$)|"
    r"(?:led|product|sample)(?= ?:)|(?:产品)?型号"
)


@dataclass(frozen=True)
class ReportIdentity:
    """Each is empty where the report does not state it."""

    model: str = ""
    number: str = ""


def read_report(files: Sequence[tuple[str, bytes]]) -> tuple[DataSet, ReportIdentity]:
    """The readings of an LM-80 report in one file or several, each a (name, contents), and what identifies it."""
    tables = [table for name, data in files[:MAX_FILES] for table in read_tables(data, name)]
    return interpret_lm80(tables), report_identity(tables)


def report_identity(tables: Sequence[Table]) -> ReportIdentity:
    """From the labels on the report's first pages, such as "Model number" and "Report No."."""
    return ReportIdentity(model=next(_labeled(tables, _MODEL), ""), number=next(_labeled(tables, _NUMBER), ""))


def _labeled(tables: Sequence[Table], label: str) -> Iterator[str]:
    pattern = re.compile(rf"(?:^|\t|[,;|] )(?:{label})[.: #]*\t?:? ?([^\t,;|]{{2,60}})", re.IGNORECASE | re.MULTILINE)
    for table in tables[:10]:
        lines = ("\t".join(filter(None, map(as_text, row[:12]))) for row in table.rows[:_ROWS])
        for line in (*table.page_headers, *lines):
            for match in pattern.finditer(line):
                value = re.split(r" (?i:page|date|issue)\b", match[1])[0].strip(" .")
                if re.search(r"\d", value):
                    yield value
