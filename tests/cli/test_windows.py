"""The command line where there is no Unix shell and no UTF-8 locale, and names in other scripts in a PDF."""

import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pypdfium2
import pytest

from dst import assets
from dst.cli import console

ROOT = Path(__file__).parents[2]
LEGACY = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": "cp1252"}


def dst(folder, *words, **env):
    env = os.environ | {"PYTHONPATH": str(ROOT)} | env
    return subprocess.run([sys.executable, "-m", "dst", *words], cwd=folder, env=env, capture_output=True, check=True)


def test_a_pattern_finds_a_foreign_name_and_redirected_output_is_utf8(tmp_path):
    shutil.copy(assets.EXAMPLE_DATA / "simulated_color_lm80.csv", tmp_path / "Prüfung 报告.csv")
    printed = dst(tmp_path, "tm21", "*.csv", "-o", "é.csv", **LEGACY).stdout.decode()
    assert all(text in printed for text in ("Prüfung 报告.csv", "α (per h)", "u′", "Wrote é.csv"))
    assert "Prüfung 报告.csv" in (tmp_path / "é.csv").read_text(encoding="utf-8-sig")


def test_only_patterns_that_match_are_expanded(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b[1].csv", "a.csv", "~$a.csv"):
        Path(name).touch()
    words = ["*.csv", "b[1].*", "L70*", "-o", "*.csv"]
    assert console.expanded(words) == ["a.csv", "b[1].csv", "b[1].csv", "L70*", "-o", "*.csv"]


def test_a_legacy_terminal_gets_the_symbols_spelled_out(monkeypatch):
    terminal = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    monkeypatch.setattr(terminal, "isatty", lambda: True)
    monkeypatch.setattr(sys, "stdout", terminal)
    console.prepare_streams()
    print("Δu′v′ ≥ α at 85 °C", end="", flush=True)
    assert terminal.buffer.getvalue().decode("cp1252") == "du'v' >= alpha at 85 °C"


def font_with(letters, path):
    builder = pytest.importorskip("fontTools.fontBuilder").FontBuilder(1000, isTTF=True)
    pen = pytest.importorskip("fontTools.pens.ttGlyphPen").TTGlyphPen(None)
    pen.moveTo((100, 0))
    for corner in ((500, 800), (900, 0)):
        pen.lineTo(corner)
    pen.closePath()
    names = [".notdef", *(f"uni{ord(letter):X}" for letter in letters)]
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap(dict(zip(map(ord, letters), names[1:], strict=True)))
    builder.setupGlyf(dict.fromkeys(names, pen.glyph()))
    builder.setupHorizontalMetrics(dict.fromkeys(names, (1000, 100)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Triangles", "styleName": "Regular", "psName": "Triangles"})
    builder.setupOS2()
    builder.setupPost()
    path.parent.mkdir()
    builder.save(path)


@pytest.mark.skipif(sys.platform != "linux", reason="installs a font in a Linux user's folder")
def test_a_name_prints_in_a_pdf_and_its_charts_with_the_machines_font(tmp_path):
    font_with("甲乙厂", tmp_path / ".fonts" / "triangles.ttf")
    rows = [
        f"{name},{c},{h},{100 - h * c / 1e5}"
        for name in ("甲厂", "乙厂")
        for c in (55, 85)
        for h in range(0, 6001, 1000)
    ]
    (tmp_path / "a.csv").write_text("\n".join(["maker,Ts,hours,flux", *rows]), encoding="utf-8")
    dst(tmp_path, "tm21", "a.csv", "-o", "a.pdf", HOME=str(tmp_path))
    pdf = pypdfium2.PdfDocument(tmp_path / "a.pdf")
    texts = [page.get_textpage().get_text_range() for page in pdf]
    legend = (
        next(text for text in texts if "Test temperature (°C)" in text)
        .split("Test temperature (°C)")[1]
        .split("Dots")[0]
    )
    assert "甲厂" in texts[0]
    assert "甲厂" in legend
    assert b"Triangles" in (tmp_path / "a.pdf").read_bytes()
