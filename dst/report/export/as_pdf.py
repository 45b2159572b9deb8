"""A report as a PDF, set by Typst. The text goes in as JSON data, so none of it can act as markup."""

import json
import shutil
import tempfile
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import typst

from dst.report.blocks import Figure
from dst.report.export.document import Report, draw

_TEMPLATE = Path(__file__).with_name("report.typ")
_MOST_IN_A_ROW = 3
_NARROW = {"width": 205, "height": 140}


def _narrowed(figure: Figure) -> Figure:
    """The figure at a size whose words can still be read in a third of the page's width."""
    chart = figure.chart | _NARROW if isinstance(figure.chart, dict) else figure.chart.properties(**_NARROW)
    return replace(figure, chart=chart)


def render(report: Report) -> bytes:
    """The PDF."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        blocks: list[dict[str, Any]] = []
        for number, block in enumerate(report.shown()):
            if isinstance(block, str):
                blocks.append({"kind": "Paragraph", "text": block})
            elif isinstance(block, Figure):
                picture = f"{number}.pdf"  # a PDF carries its own fonts
                (folder / picture).write_bytes(draw(_narrowed(block) if block.beside else block, "pdf"))
                figure = {"title": block.title, "caption": block.caption, "picture": picture}
                if not block.beside:
                    blocks.append({"kind": "Figure", **figure})
                elif blocks and blocks[-1]["kind"] == "Row" and len(blocks[-1]["figures"]) < _MOST_IN_A_ROW:
                    blocks[-1]["figures"].append(figure)
                else:
                    blocks.append({"kind": "Row", "figures": [figure]})
            else:
                blocks.append({"kind": type(block).__name__, **asdict(block)})
        contents = {"title": report.title, "subject": report.subject, "stamp": report.stamp, "blocks": blocks}
        (folder / "report.json").write_text(json.dumps(contents), encoding="utf-8")
        return typst.compile(str(shutil.copy(_TEMPLATE, folder)), root=name)
