"""Reading the Design page's live panel as the browser drew it, and dragging its sliders."""

import re

import numpy as np

CURRENT, JUNCTION, AMBIENT = "Drive current", "Junction temperature", "Ambient temperature"
_THUMB_PX = 18


def paths(app, layer="lines"):
    """For each chart, the SVG paths of that layer: lines, start or band."""
    app.page.locator(".dst-chart").nth(2).locator("g.lines_layer_marks path").first.wait_for(state="attached")
    return [
        chart.locator(f"g.{layer}_layer_marks path").evaluate_all(
            "all => all.map(p => p.getAttribute('d')).filter(Boolean)"
        )
        for chart in app.page.locator(".dst-chart").all()
    ]


def axes(app):
    """The text and the place of every label on the charts' axes."""
    return app.page.locator(".dst-chart g.role-axis-label text").evaluate_all(
        "all => all.map(text => [text.textContent, text.getBoundingClientRect().x, text.getBoundingClientRect().y])"
    )


def curves(app, chart, end_h, domain):
    """A chart's lines, turned back from pixels into hours and values."""
    frame = app.page.locator(".dst-chart").nth(chart).locator("g.role-frame path.background").first.get_attribute("d")
    width, height = map(float, re.search(r"h([\d.]+)v([\d.]+)", frame).groups())
    lines = [np.array(re.findall(r"(-?[\d.]+),(-?[\d.]+)", path), dtype=float) for path in paths(app)[chart]]
    return [
        (end_h * x / width, domain[1] - (domain[1] - domain[0]) * y / height) for x, y in (line.T for line in lines)
    ]


def figures(app):
    """Each key figure's value, change and two notes, by its name."""
    cells = app.page.locator(".dst-live .dst-figures > div").evaluate_all(
        "all => all.map(cell => [...cell.querySelectorAll('dt, b, i, small')].map(part => part.textContent))"
    )
    return {name: texts for name, *texts in cells}


def hold(app, label):
    """Press a slider's thumb. Returns a function that drags it to a value, without letting go."""
    thumb = app.page.get_by_role("slider", name=label)
    box, (low, high) = thumb.bounding_box(), (float(thumb.get_attribute(end)) for end in ("min", "max"))

    def drag(value):
        along = (value - low) / (high - low) * (box["width"] - _THUMB_PX)
        app.page.mouse.move(box["x"] + _THUMB_PX / 2 + along, box["y"] + box["height"] / 2)
        app.page.evaluate("new Promise(requestAnimationFrame)")

    drag(float(thumb.input_value()))
    app.page.mouse.down()
    return drag
