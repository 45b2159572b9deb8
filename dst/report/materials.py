"""A material's fit in words, tables and charts."""

from functools import lru_cache

import numpy as np

from dst import wording
from dst.design import Design, MeasuredMaterial, Spectrum
from dst.fitting.material import MaterialFit
from dst.measurements.optical import Exposure
from dst.projection import DEFAULT_AT_H, project
from dst.report.blocks import Bullets, Figure, Table
from dst.report.charts import BLUE, GRAY, GREEN, ORANGE, RED, SKY
from dst.report.xy_chart import Axis, hours_to, xy_chart

IN_A_DESIGN = (
    "The step from test to use allows for heat and humidity, but not for the strength of the light. Most built-in "
    "geometries count a lens's loss twice, as RTI does; the Cavity page can count it once."
)
_BLUE_NM = 450
_WAVELENGTH = Axis("Wavelength (nm)", "d", (380.0, 780.0))
_MOST_AGES = 5
_MOST_TESTS = 8


def has_spectra(fit: MaterialFit) -> bool:
    """Whether there are several wavelengths to plot."""
    return len(fit.loss) > 1


def _nearest(fit: MaterialFit, wanted_nm: float) -> tuple[int, str]:
    """The column nearest to a wavelength, and words such as ' at 450 nm'."""
    wavelength_nm = fit.data.wavelength_nm
    if wavelength_nm is None:
        return 0, ""
    index = int(np.abs(wavelength_nm - wanted_nm).argmin())
    return index, f" at {wavelength_nm[index]:g} nm"


def headline(fit: MaterialFit) -> str:
    """The loss at the end of the hottest test, and how it came."""
    lost = 1 - fit.kept(fit.test_h)[0]
    places = dict(_nearest(fit, nm) for nm in (_BLUE_NM, 650))
    losses = " and ".join(wording.percent(lost[index], 1) + place for index, place in places.items())
    stress = "" if fit.reference.temperature_c is None else f" at {fit.reference.label}"
    course = "at a steady rate" if fit.law == "linear" else "along an S-shaped curve"
    if fit.incubation_h:
        course = f"after an incubation of about {wording.hours(fit.incubation_h)}"
    start = f"{fit.data.name}: in" if len(fit.data.groups) > 1 else "In"
    return f"{start} {fit.test_h:,.0f} h{stress}, {fit.data.quantity.lower()} falls by {losses}, {course}."


def fit_table(fit: MaterialFit) -> Table:
    """The fitted figures with their intervals."""
    rows = []
    for index, place in dict(_nearest(fit, nm) for nm in (_BLUE_NM, 550, 650, 750)).items():
        per_kh = 1e5 / fit.test_h
        ends = (
            "–" if fit.loss_interval is None else "{:.2f} to {:.2f} %".format(*(per_kh * fit.loss_interval[:, index]))
        )
        rows.append((f"Mean loss per 1,000 h{place}", f"{per_kh * fit.loss[index]:.2f} %", ends))
    if fit.activation_ev is not None:
        ends = "{:.2f} to {:.2f} eV".format(*fit.activation_interval) if fit.activation_interval else "–"
        rows.append(("Activation energy: how strongly heat speeds it up", f"{fit.activation_ev:.2f} eV", ends))
    if fit.k_per_h is not None:
        rows.append(
            (
                "Logistic time constant 1/k, and constant C",
                f"{wording.hours(1 / fit.k_per_h, 3)}, {wording.significant(fit.C):,g}",
                "–",
            )
        )
    rows.append(
        (
            "R²: the share of the change that the fit explains",
            "–" if fit.goodness.r_squared is None else f"{fit.goodness.r_squared:.3f}",
            "–",
        )
    )
    return Table(f"The fit at {fit.reference.label}", ("Figure", "Value", "90 % interval"), rows)


def spectra_figure(fit: MaterialFit, exposure: Exposure) -> Figure:
    """New and aged spectra as measured."""
    rows = np.unique(np.linspace(0, len(exposure.hours) - 1, _MOST_AGES).round().astype(int))
    lines = {
        f"{exposure.hours[row]:,g} h" if row else "New": (np.asarray(fit.data.wavelength_nm), exposure.values[row])
        for row in rows
    }
    chart = xy_chart(_WAVELENGTH, Axis(fit.data.quantity, ".0%"), lines, colors=(BLUE, SKY, GREEN, ORANGE, RED))
    return Figure(
        f"New and aged spectra at {exposure.label}",
        chart,
        "As measured. A loss in the blue, on the left, is yellowing.",
    )


def course_figure(fit: MaterialFit) -> Figure:
    """The readings and the fit over time, in the blue."""
    index, place = _nearest(fit, _BLUE_NM)
    exposures = fit.data.exposures[-_MOST_TESTS:]
    end_h = 1.3 * max(exposure.hours[-1] for exposure in exposures)
    hours = np.linspace(0, end_h, 80)
    chart = xy_chart(
        hours_to(end_h, "Hours on test"),
        Axis("Share of the new value", ".1~%"),
        {each.label: (hours, fit.kept(hours, each)[:, index]) for each in exposures},
        {each.label: (each.hours, each.values[:, index] / each.values[0, index]) for each in exposures},
        shaded=(end_h / 1.3, "past the test"),
    )
    return Figure(
        f"Aging{place}",
        chart,
        "Points are readings, and lines the fit. Past the test, aging is never taken to slow down.",
    )


def slope_figure(fit: MaterialFit) -> Figure:
    """The slope by wavelength, as in RTI's Figure 4A-16."""
    wavelength_nm, per_kh = np.asarray(fit.data.wavelength_nm), 1000 / fit.test_h
    low, high = (fit.loss, fit.loss) if fit.loss_interval is None else fit.loss_interval
    chart = xy_chart(
        _WAVELENGTH,
        Axis("Loss per 1,000 h", ".2~%"),
        {"Loss": (wavelength_nm, fit.loss * per_kh)},
        band=(wavelength_nm, low * per_kh, high * per_kh),
    )
    return Figure(
        "Rate of loss by wavelength", chart, f"The mean over the test at {fit.reference.label}, with its 90 % band."
    )


def led_figure(spectrum: Spectrum, fit: MaterialFit | None) -> Figure:
    """An LED's spectrum, and what is left of it after the aged material."""
    wavelength_nm, power = np.array(spectrum.wavelength_nm), np.array(spectrum.power) / max(spectrum.power)
    if fit is None:
        chart = xy_chart(_WAVELENGTH, Axis("Relative power", ".1f"), {"New": (wavelength_nm, power)}, colors=(GRAY,))
        return Figure(f"Spectrum of {spectrum.name}", chart)
    given_nm = [_BLUE_NM] if fit.data.wavelength_nm is None else fit.data.wavelength_nm
    aged = power * np.interp(wavelength_nm, given_nm, fit.kept(fit.test_h)[0])
    lines = {"With the new material": (wavelength_nm, power), "With the aged material": (wavelength_nm, aged)}
    chart = xy_chart(_WAVELENGTH, Axis("Relative power", ".1f"), lines, colors=(GRAY, ORANGE))
    return Figure(
        f"Spectrum of {spectrum.name}", chart, "After one pass, with the material as it is at the end of its test."
    )


@lru_cache(maxsize=16)
def effect_table(design: Design, material: MeasuredMaterial) -> Table:
    """What the material would do in a design, in each of its two roles."""
    designs = {"As it is now": design}
    designs |= {
        f"With this {part}": design.changed({f"optics.measured_{part}": material}) for part in ("lens", "reflector")
    }
    rows = []
    for (label, variant), part in zip(designs.items(), ("", "lens", "reflector"), strict=True):
        result = project(variant)
        aged, covered_h = result.at(DEFAULT_AT_H), result.model.optics.evidence_h.get(part)
        rows.append(
            (
                label,
                wording.percent(aged.lens.item() * aged.reflector.item(), 1),
                wording.percent(aged.lumen_maintenance.item()),
                f"{aged.color_shift.item():.4f}",
                "–" if covered_h is None else f"{wording.hours(covered_h.item())} of use",
            )
        )
    use_c = result.optics_c
    where = "" if use_c is None else f", with its optics at {use_c:.0f} °C"
    columns = ("Design", "Maintenance of the optics", "Lumen maintenance", "Color shift Δu′v′", "The test stands for")
    return Table(f"{design.name} after {DEFAULT_AT_H:,.0f} h{where}", columns, rows)


def reading_notes(fit: MaterialFit) -> Bullets:
    """How the file was understood."""
    tests = [f"At {each.label}: {len(each.hours)} ages, to {each.hours[-1]:,g} h." for each in fit.data.exposures]
    return Bullets("How the data was read", [*tests[-_MOST_TESTS:], *fit.data.notes])
