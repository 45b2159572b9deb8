"""Marking what rests on example data, so that it never passes for the user's own."""

from dataclasses import replace

from dst.design import Design
from dst.report.export import Report

PREFIX = "Example data: "
_LONGEST_NAME = 120
#: The parts of a design that come from data and carry a name, which every result and export repeats.
MEASURED = (
    "led.measured",
    "led.measured_color",
    "led.spectrum",
    "optics.measured_lens",
    "optics.measured_reflector",
    "driver.measured",
    "driver.power_drift",
)


def marked(before: Design, after: Design) -> Design:
    """`after`, with each part that it gained from example data named as such; failing that, marked as a whole."""
    names = {
        f"{path}.name": part.name
        for path in MEASURED
        if (part := after.get(path)) is not None and part != before.get(path)
    }
    cavity = after.get("optics.cavity_name")
    if cavity and cavity != before.get("optics.cavity_name"):
        names["optics.cavity_name"] = cavity
    if names:
        return after.changed({path: _prefixed(name) for path, name in names.items()})
    return after.changed({"example": True}) if after != before else after


def _prefixed(name: str) -> str:
    return (PREFIX + name.removeprefix(PREFIX))[:_LONGEST_NAME]


def in_design(design: Design) -> list[str]:
    """The names of the example data that parts of the design were fitted to."""
    names = [part.name for path in MEASURED if (part := design.get(path)) is not None]
    names.append(design.get("optics.cavity_name") or "")
    return list(dict.fromkeys(name.removeprefix(PREFIX) for name in names if name.startswith(PREFIX)))


def mark_of(design: Design) -> str | None:
    """A few words for a design that is not wholly the user's own."""
    if in_design(design):
        return "Uses example data"
    return "Began as an example" if design.example else None


def notice(example: str) -> str:
    """The sentence for a result that rests on the example of this name."""
    return f"This rests on example data, not on your own: {example.rstrip('.')}."


def marked_report(report: Report, example: str) -> Report:
    """The report, saying in its title, its first paragraph and its figures that it rests on an example."""
    return replace(
        report,
        title=f"{report.title} (example data)",
        blocks=[notice(example), *report.blocks],
        data={"example_data": example, **report.data},
    )
