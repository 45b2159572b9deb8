"""Writing the design's useful life and maintenance factors into the maker's own GLDF file."""

import streamlit as st

from dst.decisions.declared import declare
from dst.decisions.maintenance import MaintenancePlan
from dst.design import Design
from dst.errors import InputError
from dst.readers.claims import DirtRow
from dst.report import gldf
from dst.report.blocks import Bullets
from dst.ui import kept, kit
from dst.ui.sharing import file_name
from dst.ui.tender_input import dropped
from dst.ui.tender_state import Files

_KEPT = "gldf-file"


def _take(files: Files) -> None:
    gldf.light_sources(files[0][1], files[0][0])
    kept.put(_KEPT, files[0])


def _own_dirt(plan: MaintenancePlan) -> list[DirtRow]:
    """GLDF has indoor rooms and whole years only, and a typical figure is not the product's own."""
    fits = plan.environment.startswith("indoor-") and plan.cleaning_years % 1 == 0 and plan.cleaning_years <= plan.years
    room = plan.environment.removeprefix("indoor-")
    return [DirtRow(room, plan.cleaning_years, plan.dirt_factor)] if plan.dirt_factor and fits else []


def gldf_output(design: Design, plan: MaintenancePlan, example: str | None) -> None:
    """The figures that would be written, the drop zone, and the download."""
    try:
        declared, dirt = declare(design), _own_dirt(plan)
    except InputError as reason:
        kit.show(str(reason))
        return
    for column, block in zip(st.columns(3), gldf.declared_blocks(declared, dirt), strict=True):
        with column:
            kit.show(block)
    dropped("Drop the product's GLDF file", "gldf_file", ("gldf",), False, _take)
    if (file := kept.parsed(_KEPT, lambda value: (str(value[0]), bytes(value[1])))) is None:
        kit.show(Bullets("", declared.notes))
        return
    name, data = file
    sources, only = gldf.light_sources(data, name), []
    if len(sources) > 1:
        only = st.multiselect(
            "The design's light sources", list(sources), format_func=sources.__getitem__, placeholder="all"
        )
    written = gldf.write_gldf(data, name, declared, dirt, only)
    kit.show(Bullets("", gldf.remarks(declared, written)))
    if example:
        kit.warnings([f"These figures rest on example data ({example}). Do not publish the file."])
    stem = f"{'example ' if example else ''}{name.rsplit('.', 1)[0]} with life"
    label = kit.escape(f"Download {name} with these figures")
    st.download_button(
        label, written.data, file_name(stem, "gldf"), "application/zip", on_click="ignore", type="primary"
    )
