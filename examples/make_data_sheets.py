"""Writes examples/data/simulated_sheet_*.pdf and simulated_luminaire.gldf: made-up offers in makers' usual layouts.

Run it from the project's root, with reportlab installed. No real maker, product or measurement is behind them.
"""

import zipfile
from pathlib import Path

from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

FOLDER = Path("examples/data")
TEXT = getSampleStyleSheet()
NOTICE = "Simulated data sheet. No real maker, product or measurement is behind these figures."
RULED = [("FONTSIZE", (0, 0), (-1, -1), 9), ("LINEBELOW", (0, 0), (-1, -1), 0.3, "gray")]
GLDF = """<?xml version="1.0" encoding="utf-8"?>
<Root>
  <Header>
    <Manufacturer>Simulated</Manufacturer>
    <FormatVersion major="1" minor="0" pre-release="3" />
    <CreatedWithApplication>Luminaire DST</CreatedWithApplication>
    <GldfCreationTimeCode>2026-01-01T00:00:00Z</GldfCreationTimeCode>
    <UniqueGldfId>simulated-batten-e</UniqueGldfId>
  </Header>
  <GeneralDefinitions>
    <Files>
      <File id="curve" contentType="ldc/eulumdat" type="localFileName">none.ldt</File>
    </Files>
    <Photometries>
      <Photometry id="photometry">
        <PhotometryFileReference fileId="curve" />
      </Photometry>
    </Photometries>
    <LightSources>
      <FixedLightSource id="module">
        <Name>
          <Locale language="en">LED module</Locale>
        </Name>
        <RatedInputPower>41</RatedInputPower>
      </FixedLightSource>
    </LightSources>
    <Emitters>
      <Emitter id="emitter">
        <FixedLightEmitter>
          <PhotometryReference photometryId="photometry" />
          <LightSourceReference fixedLightSourceId="module" />
          <RatedLuminousFlux>5900</RatedLuminousFlux>
        </FixedLightEmitter>
      </Emitter>
    </Emitters>
  </GeneralDefinitions>
  <ProductDefinitions>
    <ProductMetaData>
      <UniqueProductId>simulated-batten-e</UniqueProductId>
      <ProductNumber>
        <Locale language="en">E</Locale>
      </ProductNumber>
      <Name>
        <Locale language="en">Simulated batten E</Locale>
      </Name>
    </ProductMetaData>
    <Variants>
      <Variant id="standard">
        <Name>
          <Locale language="en">Standard</Locale>
        </Name>
        <Geometry>
          <EmitterReference emitterId="emitter" />
        </Geometry>
      </Variant>
    </Variants>
  </ProductDefinitions>
</Root>
"""


def table(rows, *style):
    return Table(rows, hAlign="LEFT", style=[*RULED, *style], spaceAfter=14)


def heading(text):
    return Paragraph(text, TEXT["Heading3"])


def bullets(*lines):
    return [Paragraph(f"• {line}", TEXT["Normal"]) for line in lines]


def sheet_a():
    """A European list of labels and values, with CIE 97 tables."""
    return [
        table(
            [
                ["Luminous flux", "6,000 lm"],
                ["Input power", "40 W"],
                ["Color temperature", "4000 K"],
                ["Operating temperature", "-20 to +40 °C"],
                ["Rated life", "L80B10 60,000 h at Ta 25 °C"],
                ["Driver life", "100,000 h at Tc 70 °C, 10 % failures"],
                ["Switching cycles", "100,000"],
                ["Warranty", "5 years"],
            ]
        ),
        heading("Dirt factors"),
        table(
            [
                ["Cleaning interval (years)", "1", "2", "3"],
                ["Very clean", "0.96", "0.94", "0.93"],
                ["Clean", "0.94", "0.91", "0.90"],
                ["Normal", "0.90", "0.86", "0.84"],
            ]
        ),
    ]


def sheet_b():
    """North American columns of prose, and a table by temperature."""
    left = bullets(
        "Die-formed steel housing, finished to pass a 1,000 hour salt spray test",
        "TM-21 life at 60,000 hours up to L88 and calculated L70 exceeds 162,000 hrs.",
        "Available in 3000K, 3500K and 4000K",
    )
    right = bullets("Optional 14 W emergency battery with a 90-minute backup", "Five-year limited warranty")
    return [
        Table([[left, right]], colWidths=[215, 215], style=[("VALIGN", (0, 0), (-1, -1), "TOP")], spaceAfter=14),
        table([["Lumens: 6200"], ["Input Watts: 44 W"]]),
        heading("Lumen Maintenance"),
        table(
            [
                ["Ambient\nTemperature", "TM-21 Lumen\nMaintenance\n(60,000 hours)", "Theoretical L70\n(Hours)"],
                ["25°C", "> 88%", "> 162,000"],
                ["40°C", "> 84%", "> 122,000"],
            ],
            ("ALIGN", (0, 0), (-1, -1), "CENTER"),
        ),
    ]


def sheet_c():
    """A short list that gives the life on one row and its level on another."""
    rows = [
        ["Power", "45 W"],
        ["Luminous flux", "5,800 lm"],
        ["Lifetime", "50,000 hours"],
        ["Lumen maintenance", "L70B50"],
    ]
    return [table([*rows, ["Driver lifetime", "35,000 hours"], ["Warranty", "3 years"]])]


def sheet_d():
    """Many numbers, and no life among them."""
    return [
        table([["Order code", "Size", "Flux", "Power"], ["L80-12000", "L1200 x W80 mm", "6,100 lm", "42 W"]]),
        table([["High temperature life test", "85 °C", "1000 h"], ["Salt spray", "35 °C", "1500 h"]]),
        *bullets("Test: U 230.1 V, PF 0.9863", "Long life and low maintenance"),
    ]


def write_sheet(target, title, parts):
    """`target` is a path or an open file."""
    story = [Paragraph(title, TEXT["Title"]), Paragraph(NOTICE, TEXT["Italic"]), Spacer(0, 14), *parts]
    SimpleDocTemplate(target, pagesize=A4, invariant=True, title=title, author="", creator="").build(story)


if __name__ == "__main__":
    for letter, parts in zip("abcd", (sheet_a, sheet_b, sheet_c, sheet_d), strict=True):
        write_sheet(str(FOLDER / f"simulated_sheet_{letter}.pdf"), f"Simulated batten {letter.upper()}", parts())
    with zipfile.ZipFile(FOLDER / "simulated_luminaire.gldf", "w") as archive:
        archive.writestr(zipfile.ZipInfo("product.xml"), GLDF, zipfile.ZIP_DEFLATED)
        archive.writestr(zipfile.ZipInfo("ldc/none.ldt"), "Simulated: this file holds no photometry.\n")
