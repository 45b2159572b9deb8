"""Makes the pictures of the Design page, in Chromium. From the repository's root: python -m docs.images.design_pictures"""

import io
from pathlib import Path

from PIL import Image

from dst import example_designs
from dst.design import to_token
from tests.browser import live
from tests.browser.harness import App, launch_chromium, serve

FOLDER = Path(__file__).parent
_AMBIENTS_C = [*range(25, 48, 2), *range(45, 8, -3), *range(12, 25, 3)]
_CURRENTS_MA = [*range(100, 141, 5), *range(135, 64, -10)]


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


def _animation(app: App) -> None:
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


def _walk_through(app: App) -> None:
    app.open(f"?design={to_token(example_designs()['street-light'])}")
    app.page.get_by_label("Target life").select_option("L90B10")
    app.settle()
    app.fill("Target hours", 60_000)
    app.fill("Exact value: Drive current (mA per package)", 500)
    _save(_shot(app, _box(app, ".st-key-design-headline", ".dst-key")), "design-answer.png")
    app.page.set_viewport_size({"width": 1366, "height": 2600})
    names = {
        "LED data sheet": "sheet",
        "LED lumen maintenance": "maintenance",
        "Temperatures": "heat",
        "Driver": "driver",
    }
    for label in names:
        app.expand(label)
    app.page.mouse.move(900, 2500)
    app.page.wait_for_timeout(1500)
    selectors = [f".st-key-field-section-{name}" for name in names.values()]
    sections = [_shot(app, _box(app, selector, selector)) for selector in selectors]
    width = sections[0].width
    sheet = Image.new(
        "RGB", (width * len(sections), max(part.height for part in sections)), sections[0].getpixel((0, 0))
    )
    for place, section in enumerate(sections):
        sheet.paste(section, (width * place, 0))
    _save(sheet, "design-inputs.png")


def main() -> None:
    with launch_chromium() as browser, serve() as server:
        for draw in (_animation, _walk_through):
            app = App(browser, server.url)
            draw(app)
            app.close()


if __name__ == "__main__":
    main()
