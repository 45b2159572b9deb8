"""Follows the two walk-throughs in Chromium, remakes the manual's pictures, and checks their words against the app.

From the repository's root: python -m docs.images.make_pictures [designer] [specifier] [sliders] [validation]

A walk-through puts the app's labels in **bold** and its sentences and figures in “quotation marks”. Any of these that
never showed on the screen is printed, and the script then exits 1.
"""

import io
import re
import sys
from pathlib import Path

from PIL import Image

from dst import assets, example_designs
from dst.design import to_token
from tests.browser import live
from tests.browser.harness import App, launch_chromium, serve

FOLDER = Path(__file__).parent
_AMBIENTS_C = [*range(25, 48, 2), *range(45, 8, -3), *range(12, 25, 3)]
_CURRENTS_MA = [*range(100, 141, 5), *range(135, 64, -10)]
_QUOTED = "L90(17k) = 72,000 h at 55 °C, 1000 mA\nL90(17k) = 41,000 h at 105 °C, 1000 mA"


class Reader(App):
    """A visitor who remembers all the text that was on the screen."""

    seen = ""

    def settle(self, quiet_ms: int = 300) -> None:
        super().settle(quiet_ms)
        self.seen += " " + " ".join(self.page.locator("body").inner_text().split())
        self.seen += " " + " ".join(self.page.locator("input").evaluate_all("all => all.map(box => box.value)"))
        if self.page.locator(".dst-live").count():
            self.seen += " " + " ".join(self.page.locator(".dst-live").inner_text().split())

    def fill_all(self, values: dict[str, object]) -> None:
        for label, value in values.items():
            self.fill(label, value)

    def resize(self, height: int) -> None:
        self.page.set_viewport_size({"width": 1366, "height": height})
        self.settle()

    def never_saw(self, page: Path) -> list[str]:
        text = " ".join(page.read_text(encoding="utf-8").split())
        phrases = [bold or quoted for bold, quoted in re.findall(r"\*\*(.+?)\*\*|“(.+?)”", text)]
        return [phrase for phrase in phrases if phrase not in self.seen]


def _box(app: App, top: str, bottom: str) -> tuple[int, int, int, int]:
    """The part of the screen from one element down to another."""
    upper, lower = (app.page.locator(selector).first.bounding_box() for selector in (top, bottom))
    assert upper and lower
    left, right, foot = upper["x"], upper["x"] + upper["width"], lower["y"] + lower["height"]
    return round(left - 10), round(upper["y"] - 6), round(right + 10), round(foot + 6)


def _shot(app: App, box: tuple[int, int, int, int]) -> Image.Image:
    return Image.open(io.BytesIO(app.page.screenshot())).convert("RGB").crop(box)


def _save(picture: Image.Image, name: str) -> None:
    picture.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(FOLDER / name, optimize=True)


def _picture(app: App, name: str, top: str | None = None, bottom: str | None = None) -> None:
    """Save the whole window, or the part from `top` down to `bottom`, with the pointer out of the way."""
    size = app.page.viewport_size
    app.page.mouse.move(size["width"] - 2, size["height"] - 2)
    app.page.wait_for_timeout(1500)
    _save(_shot(app, _box(app, top, bottom or top) if top else (0, 0, size["width"], size["height"])), name)


def sliders(app: App) -> None:
    """The ambient dragged up and down, and then the current, on the example troffer."""
    app.open(f"?design={to_token(example_designs()['troffer'])}")
    live.paths(app)
    box = _box(app, ".dst-live", ".dst-charts")
    frames = [(_shot(app, box), 1200)]
    for label, values in ((live.AMBIENT, [*_AMBIENTS_C, 25]), (live.CURRENT, _CURRENTS_MA)):
        drag = live.hold(app, label)
        for value in values:
            drag(value)
            frames.append((_shot(app, box), 110))
        app.page.mouse.up()
        app.settle()
        frames.append((_shot(app, box), 1500))
    # One palette for all the frames, so that each stores only what moved.
    sample = Image.new("RGB", (frames[0][0].width, 2 * frames[0][0].height))
    sample.paste(frames[-1][0])
    sample.paste(frames[-2][0], (0, frames[0][0].height))
    palette = sample.quantize(160, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame, _ in frames)
    first.save(FOLDER / "sliders.gif", save_all=True, append_images=rest, duration=[ms for _, ms in frames], loop=0)


def _type_the_data_sheets(app: Reader) -> None:
    app.choose("LED package", "Data sheet: Ceramic 3535")
    app.fill_all(
        {
            "LED count": 48,
            "Rated current (mA)": 700,
            "Flux (lm)": 330,
            "Forward voltage (V)": 2.85,
            "Rated at junction temperature (°C)": 85,
            "Thermal resistance (K/W)": 4,
        }
    )
    app.expand("LED lumen maintenance")
    app.fill("Quoted TM-21 results", _QUOTED)
    app.expand("Temperatures")
    app.fill_all(
        {
            "Air in the test (°C)": 25,
            "Current in the test (mA per package)": 700,
            "LED case (°C)": 75,
            "Driver case (°C)": 72,
            "Optics (°C)": 55,
        }
    )
    app.expand("Driver")
    app.choose("Driver life", "Data sheet: life against temperature")
    app.fill_all(
        {
            "Life curve, one point a line": "70 °C 100,000 h\n80 °C 50,000 h",
            "Failed by the rated life (%)": 10,
            "Failure rate (% per 1,000 h)": 0.05,
            "Driver efficiency (%)": 92,
        }
    )


def _inputs_picture(app: Reader) -> None:
    """The sidebar's first four sections, side by side."""
    app.page.mouse.move(900, 20)
    app.page.evaluate("document.activeElement.blur()")
    app.page.wait_for_timeout(1500)
    selectors = [f".st-key-field-section-{name}" for name in ("sheet", "maintenance", "heat", "driver")]
    sections = [_shot(app, _box(app, selector, selector)) for selector in selectors]
    width, height = sections[0].width, max(section.height for section in sections)
    sheet = Image.new("RGB", (width * len(sections), height), sections[0].getpixel((0, 0)))
    for place, section in enumerate(sections):
        sheet.paste(section, (width * place, 0))
    _save(sheet, "design-inputs.png")


def _describe_the_rest(app: Reader) -> None:
    app.expand("Optics")
    app.choose("Geometry", "Garage light, lens directly over the LED")
    app.fill("Optical efficiency (%)", 88)
    app.expand("Dimming, site and climate")
    app.choose("Dimming", "Dusk to dawn with a midnight setback")
    app.fill("Humidity of the air (%)", 70)
    app.expand("Failure limits")
    app.fill("Lumen limit (%)", 90)
    app.click("Save or share")
    app.fill("Design name", "My street light")
    app.page.keyboard.press("Escape")


def designer(app: Reader) -> None:
    """The steps of walk-through-designer.md."""
    app.open()
    app.resize(4000)
    app.click("I design luminaires")
    _type_the_data_sheets(app)
    _inputs_picture(app)
    _describe_the_rest(app)
    app.reload()
    app.resize(768)
    app.page.get_by_label("Target life").select_option("L90B10")
    app.settle()
    app.fill("Target hours", 60_000)
    app.fill("Exact value: Drive current (mA per package)", 500)
    _picture(app, "design-answer.png")
    app.click("What would a warranty cost?", role="link")
    app.resize(768)
    app.fill_all({"Warranty (years)": 10, "Cost of one replacement": 250})
    _picture(app, "warranty.png")
    app.go("design")
    app.click("Report", role="tab")
    assert app.download("PDF report").startswith(b"%PDF")


def specifier(app: Reader) -> None:
    """The steps of walk-through-specifier.md."""
    app.open()
    app.click("I compare or check products")
    app.main.get_by_text("Try it with four simulated data sheets").wait_for()
    app.settle()
    app.main.locator('input[type="file"]').set_input_files(sorted(assets.EXAMPLE_DATA.glob("simulated_sheet_*.pdf")))
    app.main.locator("table").first.wait_for()
    app.fill_all({"Required life": "L80B10 50,000 h", "Project name": "Depot lighting"})
    _picture(app, "tender.png")
    app.resize(2000)
    app.choose("Details of", "Simulated batten A")
    app.click("What was read", role="tab")
    _picture(app, "tender-reading.png", ".st-key-tender_chosen", '[data-testid="stTabs"]')
    app.click("Its evidence and price", role="tab")
    app.upload("simulated_lm80_report.pdf", (assets.EXAMPLE_DATA / "simulated_lm80_report.pdf").read_bytes(), index=1)
    app.fill_all({"LED case temperature (°C)": 55, "Drive current (mA)": 350})
    _picture(app, "tender-backed.png", ".st-key-answer", ".st-key-wide-tender")
    app.click("Reasons", role="tab")
    app.choose("Details of", "Simulated batten B")
    app.click("Questions for the bidder", role="tab")
    assert app.download("PDF report").startswith(b"%PDF")


def validation(app: Reader) -> None:
    """The two charts of the Validation view."""
    app.open("validation")
    app.resize(2400)
    for place, name in enumerate(("validation-light.png", "validation-rate.png")):
        _picture(app, name, f'[data-testid="stVegaLiteChart"] >> nth={place}')


def main(names: list[str]) -> int:
    jobs = [job for job in (designer, specifier, sliders, validation) if job.__name__ in names or not names]
    missing = []
    with launch_chromium("--font-render-hinting=none") as browser, serve() as server:
        for job in jobs:
            app = Reader(browser, server.url)
            job(app)
            if (page := FOLDER.parent / f"walk-through-{job.__name__}.md").exists():
                missing += [f"{page.name}: the app never showed “{phrase}”" for phrase in app.never_saw(page)]
            app.close()
    print("\n".join(missing))
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
