"""A site's climate in words and a table."""

from dst.decisions.climate import Climate
from dst.report.blocks import Answer, Block, Bullets, Table


def headline(site: Climate) -> str:
    """The operating hours and their weather."""
    humidity = "" if site.mean_humidity_pct is None else f" and {site.mean_humidity_pct:.0f} % humidity"
    return (
        f"{site.place}: {site.hours_per_year:,.0f} h a year {'from dusk to dawn' if site.dark else 'around the clock'}, "
        f"at a mean of {site.mean_c:.1f} °C{humidity}. The hottest of them reaches {site.hottest_c:.0f} °C."
    )


def step_table(site: Climate) -> Table:
    """The steps, the coldest first."""
    rows = [
        (
            f"{step['share_pct']:g} %",
            f"{step['ambient_c']:.1f} °C",
            f"{step['humidity_pct']:.0f} %" if "humidity_pct" in step else "not given",
        )
        for step in site.profile
    ]
    return Table("As a profile", ("Share of the hours", "Ambient", "Humidity"), rows)


def summary(site: Climate) -> list[Block]:
    """The answer, the steps and the warnings."""
    return [Answer(headline(site)), step_table(site), Bullets("Warnings", site.warnings)]
