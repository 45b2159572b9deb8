"""GLDF files and ULC records."""

import json
import random
import re
import zipfile
from contextlib import suppress

import pytest

from dst import InputError
from dst.readers.claims import Claim, DirtRow, FactorRow, load_sheet, read_sheet
from dst.readers.claims.gldf_archive import MAX_XML_BYTES
from dst.readers.limits import MAX_UNPACKED_BYTES
from tests.readers.sheets import GLDF, PRODUCT_XML, gldf, with_product

LIFE = "<DescriptiveAttributes><OperationsAndMaintenance><UsefulLifeTimes><UsefulLife>{}</UsefulLife></UsefulLifeTimes></OperationsAndMaintenance></DescriptiveAttributes>"
ULC = {
    "ulc_version": "0.8.0",
    "product_family": {"catalog_model": "Simulated F", "shared_warranty": {"term_years": 5}},
    "photometry": {"total_luminous_flux_lm": {"value": 3000}},
    "lumen_maintenance_luminaire": {
        "manufacturer_rated_claim": {
            "claim_type": "L80",
            "claimed_hours": {"value": 60_000},
            "failure_percent": {"value": 2},
        },
        "cie_97_lmf_table": {
            "llmf_by_hours": [{"hours": 50_000, "llmf": 0.85, "lsf": 0.99}],
            "lmf_by_cleanliness_and_interval": [
                {"ambient_cleanliness": "pure", "cleaning_interval_years": 1, "lmf": 0.97}
            ],
        },
    },
    "lumen_maintenance_package": [
        {
            "flux_maintenance_threshold": "L90",
            "tm_21_projection_hours": {"value": 54_000},
            "test_hours": {"value": 9000},
        }
    ],
}


def test_slv(third_party):
    sheet = load_sheet(third_party("exchange/slv_tria_2.gldf"))
    assert (sheet.name, sheet.claims) == ("SLV NEW TRIA 2", (Claim(80, 50, 70_000, ambient_c=25),))
    assert (sheet.claims[0].where, sheet.flux_lm.value, sheet.power_w.value) == (
        "MedianUsefulLife",
        1600 + 7800,
        18 + 81,
    )


def test_the_gldf_demonstration(third_party):
    sheet = load_sheet(third_party("exchange/demo.gldf"))
    assert sheet.claims == (Claim(80, 50, 50_000, ambient_c=25), Claim(94, hours=40_000))
    assert (sheet.model, sheet.constant_light.value, sheet.dirt.value) == (None, True, (DirtRow("normal", 4, 0.91),))


def test_erco(third_party):
    sheet = load_sheet(third_party("exchange/erco.ulc"))
    assert sheet.claims == (Claim(90, hours=100_000, c_pct=0.1),)
    assert len(sheet.dirt.value) == 12 and DirtRow("dirty", 2, 0.71) in sheet.dirt.value
    assert sheet.factors.value[-1] == FactorRow(50_000, 0.9, 1)


def test_selux_publishes_no_life(third_party):
    sheet = load_sheet(third_party("exchange/selux.ulc"))
    assert (sheet.claims, sheet.flux_lm.value) == ((), 5074)
    assert "0 h means" in sheet.notes[0]


def test_a_life_in_the_tender_text():
    text = "Batten, L80 x W60 mm, 5,900 lm. Life 50.000 h L90B10. Driver life 100,000 h. 5 years warranty."
    sheet = read_sheet(gldf(with_product(f'<TenderText><Locale language="de">{text}</Locale></TenderText>')), "a.gldf")
    assert (sheet.claims, sheet.claims[0].where) == ((Claim(90, 10, 50_000),), "TenderText")
    assert (sheet.driver.hours, sheet.warranty_years.value) == (100_000, 5)


def test_a_placeholder_life_is_no_claim():
    sheet = read_sheet(gldf(with_product(LIFE.format("L00B00 5000h"))), "a.gldf")
    assert sheet.claims == () and "L00" in sheet.notes[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "iso-8859-1"])
def test_product_xml_in_any_encoding_namespace_or_wrapping(encoding):
    xml = with_product(LIFE.format("L80B10 60000h 40°C")).replace("utf-8", encoding.removesuffix("-sig"))
    xml = xml.replace("<Root>", '<Root xmlns="urn:gldf"><!-- a comment -->').encode(encoding)
    for data in (xml, gldf(xml)):
        assert read_sheet(data, "a.gldf").claims == (Claim(80, 10, 60_000, ambient_c=40),)


def test_a_ulc_record_falls_back_on_its_packages_result():
    sheet = read_sheet(json.dumps(ULC).encode("utf-16"), "a.ulc")
    assert (sheet.claims, sheet.warranty_years.value) == ((Claim(80, hours=60_000, c_pct=2),), 5)
    (claim,) = read_sheet(json.dumps(ULC | {"lumen_maintenance_luminaire": {}}).encode(), "a.ulc").claims
    assert (claim, claim.scope) == (Claim(90, hours=54_000, test_h=9000), "led")


def test_a_ulc_record_with_its_numbers_as_text():
    text = re.sub(r": ([\d.]+)", r': "\1"', json.dumps(ULC)).replace("pure", "Pure ")
    assert read_sheet(text.encode(), "a.ulc") == read_sheet(json.dumps(ULC).encode(), "a.ulc")


def declaring(size):
    """A small zip whose directory declares a product.xml of `size` bytes."""
    data = bytearray(gldf())
    at = data.rindex(b"PK\x01\x02") + 24
    data[at : at + 4] = size.to_bytes(4, "little")
    return bytes(data)


ENTITIES = '<!DOCTYPE Root [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;&a;">]><Root>&b;'


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (declaring(MAX_UNPACKED_BYTES + 1), "unpacks to more than the limit of 100 MB"),
        (declaring(MAX_XML_BYTES + 1), "limit of 20 MB"),
        (declaring(100), "damaged"),
        (gldf("<a/>" * 1_000_001), "1,000,000 tags"),
        (gldf(PRODUCT_XML.replace("<Root>", ENTITIES)), "entities"),
        (gldf(PRODUCT_XML.replace("<Root>", ENTITIES).replace("utf-8", "utf-16").encode("utf-16")), "entities"),
        (gldf(method=zipfile.ZIP_BZIP2), "packed in a way"),
        (gldf(PRODUCT_XML[:900]), "breaks off at line"),
        (gldf("<Other/>"), "no ProductDefinitions"),
        (gldf().replace(b"product.xml", b"another.xml"), "no product.xml"),
        (GLDF[:200], "does not open as a zip"),
        (b'{"ulc_version": ', "breaks off at line 1"),
        (b'{"a":' * 100_000, "damaged"),
        (b'{"name": "x"}', "not a ULC record"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(data, message):
    with pytest.raises(InputError, match=message):
        read_sheet(data, "offer")


ODD = ["", "0", "-1", "1e999", "nan", "0.5", "94", "L80", "50000", "_empty_", "°", "\u0660"]


def test_a_gldf_with_odd_values_or_bytes_gives_a_sheet_or_a_message():
    rng = random.Random(0)
    dirt = '<LuminaireMaintenance><CieLuminaireMaintenanceFactors><LuminaireMaintenanceFactor years="1" roomCondition="Clean">0.9</LuminaireMaintenanceFactor></CieLuminaireMaintenanceFactors></LuminaireMaintenance>'
    table = '<CieLampMaintenanceFactors><CieLampMaintenanceFactor burningTime="9000"><LampLumenMaintenanceFactor>0.9</LampLumenMaintenanceFactor><LampSurvivalFactor>1</LampSurvivalFactor></CieLampMaintenanceFactor></CieLampMaintenanceFactors>'
    source = f'</RatedInputPower><LightSourceMaintenance lifetime="5"><LedMaintenanceFactor hours="9000">0.9</LedMaintenanceFactor>{table}</LightSourceMaintenance>'
    head, body = with_product(dirt + LIFE.format("L80B10 50000h")).replace("</RatedInputPower>", source).split("\n", 1)
    for _ in range(200):
        odd = re.sub(r'(?<==")[^"]*|(?<=>)[^<\s][^<]*', lambda m: rng.choice(ODD) if rng.random() < 0.3 else m[0], body)
        assert all(0 < claim.lumen_pct < 100 for claim in read_sheet(gldf(head + odd), "a.gldf").claims if claim.whole)
        data = bytearray(GLDF)
        for _ in range(rng.randint(1, 4)):
            data[rng.randrange(4, len(data))] = rng.randrange(256)
        with suppress(InputError):
            read_sheet(bytes(data), "a.gldf")


def test_a_ulc_with_odd_values_gives_a_sheet():
    rng = random.Random(0)
    odd_values = [
        None,
        True,
        [],
        {},
        [None],
        -1,
        0,
        0.01,
        1,
        1e308,
        10**400,
        float("nan"),
        "L100",
        "L00",
        "\ud800",
        *ODD,
    ]

    def mutated(value):
        if rng.random() < 0.12:
            return rng.choice(odd_values)
        if isinstance(value, dict):
            return {key: mutated(item) for key, item in value.items()}
        return [mutated(item) for item in value] if isinstance(value, list) else value

    for _ in range(400):
        sheet = read_sheet(json.dumps({key: mutated(item) for key, item in ULC.items()}).encode(), "a.ulc")
        assert sheet.name.encode() and all(claim.hours >= 1 for claim in sheet.claims)


def test_a_name_whose_letters_were_guessed_says_so():
    text = json.dumps(ULC).replace("Simulated F", "Würfel")
    sure, guessed = (read_sheet(text.encode(encoding), "a.ulc") for encoding in ("utf-8", "cp1252"))
    assert sure.name == guessed.name == "Würfel"
    assert ["UTF-8" in " ".join(sheet.notes) for sheet in (sure, guessed)] == [False, True]
