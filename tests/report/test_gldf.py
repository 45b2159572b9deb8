"""Writing a design's life into a GLDF file."""

import difflib
import io
import json
import zipfile

import pytest
from lxml import etree
from pytest import approx

from dst import InputError, project
from dst.cli.main import main
from dst.decisions.declared import declare
from dst.design import dumps_design
from dst.readers.claims import DirtRow, read_sheet
from dst.report.gldf import write_gldf
from tests.designs import bare, condition
from tests.readers.sheets import GLDF, PRODUCT_XML, gldf

#: Flux is exp(-3e-6 t) up to 60,000 h: 0.900 at 35,000 h, 0.861 at 50,000 h and 0.835 at 60,000 h.
DESIGN = bare(current_ma=700, case_c=85).changed(
    {"led.measured": {"name": "tested", "conditions": [condition(85, 700, 3e-6, unit_sd_per_h=4e-7)]}}
)
DIRT = [DirtRow("clean", 2, 0.91), DirtRow("normal", 4, 0.8)]


def members(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def test_the_figures_read_back_and_stay_within_the_evidence():
    sheet = read_sheet(write_gldf(GLDF, "a.gldf", declare(DESIGN), DIRT).data, "a.gldf")
    lives = [(claim.notation, claim.hours) for claim in sheet.claims]
    assert lives[1:] == [("L80B10", 60_000), ("L90B50", 35_000), ("L86B50", 50_000)]
    assert lives[0] == ("L90B10", approx(project(DESIGN).life_h["L90B10"] - 500, abs=500))
    assert [(row.hours, row.llmf, row.lsf) for row in sheet.factors.value][-2:] == [
        (50_000, 0.86, 1),
        (60_000, 0.83, 1),
    ]
    assert list(sheet.dirt.value) == DIRT


def test_survival_and_ambient_are_the_designs_own():
    test = {"ambient_c": 25, "current_ma": 700, "led_case_c": 60}
    design = DESIGN.changed(
        {"led.case_c": None, "thermal": {"ambient_c": 40, "in_situ": test}, "driver.rated_life_h": 50_000}
    )
    declared = declare(design)
    assert declare(design.changed({"profile": [{"share_pct": 100, "level_pct": 30}]})).factors == declared.factors
    assert {claim.ambient_c for claim in (*declared.useful, *declared.median)} == {40}
    assert next(row.lsf for row in declared.factors if row.hours == 50_000) == approx(0.9, abs=0.011)


@pytest.mark.parametrize(
    ("design", "message"), [(bare(), "generic LED"), (DESIGN.changed({"led.case_c": 110}), "above the range")]
)
def test_nothing_is_written_without_evidence(design, message):
    with pytest.raises(InputError, match=message):
        declare(design)


@pytest.mark.parametrize("only", [[], ["LightSource2", "LightSource3"]])
def test_a_makers_file_still_fits_the_schema_and_changes_only_where_it_must(third_party, only):
    schema = etree.XMLSchema(etree.parse(third_party("exchange/gldf.xsd")))
    data = third_party("exchange/slv_tria_2.gldf").read_bytes()
    written = write_gldf(data, "a.gldf", declare(DESIGN), DIRT, only)
    before, after = members(data), members(written.data)
    old, new = before.pop("product.xml"), after.pop("product.xml")
    schema.assertValid(etree.fromstring(new))
    assert list(after.items()) == list(before.items())
    lost = [
        line[1:].strip()
        for line in difflib.diff_bytes(difflib.unified_diff, old.splitlines(True), new.splitlines(True))
        if line.startswith(b"- ")
    ]
    assert lost == ([] if only else ["<MedianUsefulLife>L80B50 70000h 25°C</MedianUsefulLife>".encode()])
    assert new.count(b"<LightSourceMaintenance>") == (len(only) or 3)
    assert members(write_gldf(written.data, "a.gldf", declare(DESIGN), DIRT, only).data)["product.xml"] == new


def test_every_element_goes_where_the_schema_wants_it(third_party):
    schema = etree.XMLSchema(etree.parse(third_party("exchange/gldf.xsd")))
    attributes = "<DescriptiveAttributes><OperationsAndMaintenance><RatedAmbientTemperature>25</RatedAmbientTemperature></OperationsAndMaintenance></DescriptiveAttributes>"
    crowded = PRODUCT_XML.replace("</RatedInputPower>", "</RatedInputPower><ZhagaStandard>true</ZhagaStandard>")
    crowded = crowded.replace("</ProductMetaData>", f"{attributes}</ProductMetaData>")
    for xml in (PRODUCT_XML.encode(), crowded.encode(), crowded.replace("utf-8", "utf-16").encode("utf-16")):
        schema.assertValid(etree.fromstring(xml))
        schema.assertValid(
            etree.fromstring(members(write_gldf(gldf(xml), "a.gldf", declare(DESIGN), DIRT).data)["product.xml"])
        )


def test_an_older_file_keeps_its_other_dirt_factors(third_party):
    written = write_gldf(third_party("exchange/demo.gldf").read_bytes(), "a.gldf", declare(DESIGN), DIRT[:1])
    assert written.replaced == ("L80B50 50000h 25°C",)
    assert read_sheet(written.data, "a.gldf").dirt.value == (DirtRow("clean", 2, 0.91), DirtRow("normal", 4, 0.91))


def test_the_command(tmp_path, capsys):
    design, source, target = (tmp_path / name for name in ("design.toml", "a.gldf", "b.gldf"))
    design.write_text(dumps_design(DESIGN), encoding="utf-8")
    source.write_bytes(GLDF)
    assert main(["gldf", str(design), str(source), "-o", str(target), "--dirt", "clean:2=0.91", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["median_useful_life"] == ["L90B50 35000h", "L86B50 50000h"]
    assert read_sheet(target.read_bytes(), "b.gldf").dirt.value == (DIRT[0],)
    assert main(["gldf", str(design), str(source), "-o", str(source)]) == 2
    assert main(["gldf", str(design), str(source), "-o", str(target), "--light-source", "none"]) == 2
    assert source.read_bytes() == GLDF
