"""What every page is made of. Text passed in is plain, and is shown as it is."""

import html
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, ParamSpec, TypeVar

import streamlit as st

from dst.decisions.changes import count_change
from dst.design import Design
from dst.errors import InputError
from dst.report.blocks import Answer, Block, Bullets, Figure, Table
from dst.ui import examples, navigation, state

_MARKUP = re.compile(r"([!-/:-@\[-`{-~])")  # all ASCII punctuation
# The places in a@b, http://, www. and :icon: where a word joiner keeps Markdown from making a link or an icon.
_LINKABLE = re.compile(r"(?<=\w)(?=@\w|://|:[\w/+-]+:)|(?<=www)(?=\.)|(?<=:)(?=[\w/+-]+:)", re.IGNORECASE)
_LONG_TABLE = 40
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def escape(text: str) -> str:
    """Text that Markdown shows unchanged: no emphasis, link, image, formula or icon."""
    return _MARKUP.sub(r"\\\1", _LINKABLE.sub("\u2060", text))


def title(text: str, purpose: str = "") -> None:
    """The view's heading and what it is for, on one line."""
    st.html(f'<div class="dst-title"><h1>{html.escape(text)}</h1> <span>{html.escape(purpose)}</span></div>')


def answer(text: str) -> None:
    """The page's conclusion."""
    st.container(key="answer").markdown(escape(text))


def key_figures(figures: Iterable[tuple[str, str, str]], footing: str) -> None:
    """A row of figures, each a name, a value and a meaning. As one element it redraws far faster than st.metric."""
    cells = (
        "<div><dt>{}</dt><dd><b>{}</b><small>{}</small></dd></div>".format(*map(html.escape, figure))
        for figure in figures
    )
    st.html(f'<p class="dst-footing">{html.escape(footing)}</p><dl class="dst-figures">{"".join(cells)}</dl>')


def complaint() -> None:
    """The error that a widget's callback left with `state.complain`, if any."""
    if message := state.take_complaint():
        error(message)


def warnings(sentences: Iterable[str]) -> None:
    """Cautions, together in one box."""
    if items := [escape(sentence) for sentence in sentences]:
        st.warning(items[0] if len(items) == 1 else "\n".join(f"- {item}" for item in items))


def folded_notes(sentences: Iterable[str], label: str = "Other notes") -> None:
    """Cautions that do not bear on the result in view, folded away under their count."""
    if items := list(sentences):
        with st.expander(f"{escape(label)} ({len(items)})"):
            show(Bullets("", items))


def error(message: str) -> None:
    """Bad input, with its cure."""
    st.error(escape(message))


@contextmanager
def guarded() -> Iterator[None]:
    """Show an `InputError` raised inside as a message, and carry on after the block."""
    try:
        yield
    except InputError as problem:
        error(str(problem))


def chart(drawing: Any, key: str | None = None, description: str | None = None) -> None:
    """An Altair chart or a filled template. With a `key`, new data redraws it in place."""
    if isinstance(drawing, dict):
        datasets = {name: _arrow(columns) for name, columns in drawing["datasets"].items()}
        width: Any = "content" if "width" in drawing else "stretch"
        st.vega_lite_chart(spec=drawing | {"datasets": datasets}, width=width, key=key, alt=description)
    else:
        st.altair_chart(drawing, width="stretch", key=key, alt=description)


def _arrow(columns: Mapping[str, Any]) -> bytes:
    """Columns in the form that the browser takes, without the cost of a DataFrame."""
    import pyarrow as pa

    table, sink = pa.table(dict(columns)), pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return sink.getvalue().to_pybytes()


def show(*blocks: Block) -> None:
    """Draw report blocks."""
    for block in blocks:
        if isinstance(block, str):
            st.markdown(escape(block))
        elif isinstance(block, Answer):
            answer(block.text)
        elif isinstance(block, Figure):
            st.markdown(_bold(block.title))
            chart(block.chart, description=block.caption or block.title)
            if block.caption:
                st.caption(escape(block.caption))
        elif isinstance(block, Bullets) and block.items:
            st.markdown("\n".join([_bold(block.title), *(f"- {escape(item)}" for item in block.items)]))
        elif isinstance(block, Table) and block.rows:
            _table(block)


def side_by_side(*blocks: Block, widths: Sequence[int] | None = None) -> None:
    """Blocks in a row, which stacks on a phone. They are equally wide, or as `widths` and then further apart."""
    columns = st.columns(widths, gap="large") if widths else st.columns(len(blocks))
    for column, block in zip(columns, blocks, strict=True):
        with column:
            show(block)


def tabs(
    views: Mapping[str, Callable[_Arguments, object]], key: str, /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
) -> None:
    """A tab for each view, by its label. Only the open one is drawn, with these arguments and under `guarded`."""
    for tab, view in zip(st.tabs(list(views), key=key, on_change="rerun"), views.values(), strict=True):
        if tab.open:
            with tab, guarded():
                view(*args, **kwargs)


def wide(name: str) -> Any:
    """A container for what cannot stack or shrink, which scrolls sideways on a phone."""
    return st.container(key=f"wide-{name}")


def _bold(text: str) -> str:
    return f"**{escape(text)}**" if text else ""


def _table(table: Table) -> None:
    if len(table.rows) > _LONG_TABLE:
        st.markdown(_bold(table.title))
        st.dataframe([dict(zip(table.columns, row, strict=True)) for row in table.rows], hide_index=True)
        return

    def line(cells: Sequence[str]) -> str:
        return f"| {' | '.join(escape(' '.join(cell.split())) for cell in cells)} |"

    rule = "|" + " --- |" * len(table.columns)
    st.markdown("\n".join([_bold(table.title), "", line(table.columns), rule, *map(line, table.rows)]))


def remembered(store: str, key: Hashable, work: Callable[[], _Result], most: int) -> _Result:
    """`work()`, done once for `key`. Under `store`, the session keeps the `most` results that were last asked for."""
    results = st.session_state.setdefault(store, {})
    results[key] = results.pop(key) if key in results else work()
    if len(results) > most:
        del results[next(iter(results))]
    return results[key]


def link(page: str, label: str) -> None:
    """A link to `pages/<page>.py`."""
    st.page_link(navigation.script(page), label=escape(label), icon=":material/arrow_forward:")


def example_note(example: str | None) -> None:
    """Say that what is in view rests on the example of this name; nothing for None."""
    if example:
        st.html(f'<p class="dst-example"><b>Example data</b> {html.escape(example)}</p>')


def apply(
    label: str, make: Callable[[Design], Design], key: str, example: str | None = None, then: str = navigation.FIRST
) -> None:
    """A button that puts `make(design in use)` in use and opens the Design page, which shows what changed.

    example: the name of the example data that the change rests on, which the design then carries.
    then: the address of another view to open.
    """
    if st.button(escape(label), key=key, type="primary"):
        with guarded():
            before = state.design()
            after = make(before)
            _switch_to(examples.marked(before, after) if example else after, label, then)


def use_in_design(
    label: str, changes: Mapping[str, Any], key: str, same_lumens: bool = False, example: str | None = None
) -> None:
    """`apply` for the `changes` of `Design.changed`.

    With `same_lumens`, the LED count changes where that is needed to keep about the same initial lumens.
    """

    def make(design: Design) -> Design:
        changed = design.changed(changes)
        return changed.changed(count_change(design, changed)) if same_lumens else changed

    apply(label, make, key, example)


def open_in_design(label: str, design: Design, key: str) -> None:
    """A button that opens `design` on the Design page."""
    if st.button(escape(label), key=key):
        _switch_to(design, label)


def _switch_to(design: Design, label: str, address: str = navigation.FIRST) -> None:
    state.open_design(design, label)
    st.switch_page(navigation.script(address))
