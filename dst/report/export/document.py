"""What every format of a report is made from."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from dst.report import charts
from dst.report.blocks import Block, Bullets, Figure, Table
from dst.version import __version__

_CHART_WIDTH, _LOWEST, _HIGHEST = 560, 160, 200
_SURROUND = 150  #: the axes and legend, which count toward a chart's height on screen but not in a file


@dataclass(frozen=True)
class Report:
    """`blocks` are what a reader sees. `data` and `series` are the unrounded numbers, for the spreadsheets."""

    title: str
    subject: str
    blocks: Sequence[Block]
    data: Mapping[str, Any]
    series: Mapping[str, Sequence[Any]] = field(default_factory=dict)  #: columns of equal length
    date: datetime.date = field(default_factory=datetime.date.today)

    @property
    def stamp(self) -> str:
        """The version and the date."""
        return f"Luminaire DST {__version__}, {self.date.isoformat()}"

    def shown(self) -> Iterator[Block]:
        """The blocks that have something in them."""
        return filter(_has_contents, self.blocks)


def _has_contents(block: Block) -> bool:
    if isinstance(block, Table):
        return bool(block.rows)
    return bool(block.items if isinstance(block, Bullets) else block)


def flat_figures(data: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Nested data as pairs of dotted path and value."""
    if isinstance(data, Mapping | list | tuple):
        for key, item in data.items() if isinstance(data, Mapping) else enumerate(data, 1):
            yield from flat_figures(item, f"{path}.{key}".lstrip("."))
    else:
        yield path, data


def draw(figure: Figure, as_format: str) -> Any:
    """The figure at the size of a page, as `svg` text or as `pdf` or `png` bytes."""
    import vl_convert

    spec = charts.as_spec(figure.chart) | {"background": "white", "config": {"view": {"stroke": None}}}
    if not {"hconcat", "vconcat", "concat", "facet"} & set(spec) and not isinstance(spec.get("width"), int):
        height = spec.get("height")
        plot_height = height - _SURROUND if isinstance(height, int) else _LOWEST
        spec |= {"width": _CHART_WIDTH, "height": min(max(plot_height, _LOWEST), _HIGHEST)}
    return getattr(vl_convert, f"vegalite_to_{as_format}")(spec, allowed_base_urls=[])
