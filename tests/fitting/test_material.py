import numpy as np
import pytest

from dst import Design, InputError, assets, catalog, project
from dst.design import example_designs
from dst.fitting.material import fit_material
from dst.measurements.optical import Exposure, MaterialData
from dst.models import optics
from dst.models.kinetics import logistic_rise
from dst.readers.spectra import load_material, load_spectrum, read_material

NM = np.arange(400, 781, 10.0)
HOURS = np.arange(0, 4001, 400.0)
LOSS = 0.02 + 0.1 * np.exp((450 - NM) / 70)


def simulated(
    temperatures=(100,), progress=lambda hours: hours / 4000, activation_ev=0.6, noise=1e-3, seed=0, loss=LOSS
):
    random, exposures = np.random.default_rng(seed), []
    for test_c in temperatures:
        speed = np.exp(activation_ev / 8.617333e-5 * (1 / (max(temperatures) + 273.15) - 1 / (test_c + 273.15)))
        values = 0.9 * (1 - np.outer(progress(HOURS * speed), loss)) * random.normal(1, noise, (len(HOURS), 1))
        exposures.append(Exposure(HOURS, values + random.normal(0, noise / 2, values.shape), test_c))
    return MaterialData("Simulated", NM, tuple(exposures))


def incubating(hours):
    return logistic_rise(hours, 1, 40, 1.5e-3) / logistic_rise(4000, 1, 40, 1.5e-3)


def in_design(material, part="lens", exponent=1, use_c=None, humidity_pct=50, **changes):
    design = Design.from_dict({"led": {"package": "high-power", "current_ma": 350, "junction_c": 85}})
    optical = {f"measured_{part}": material, f"{part}_exponent": exponent, "temperature_c": use_c or material.test_c}
    changes |= {f"optics.{key}": value for key, value in optical.items()}
    return project(design.changed(changes | {"site.humidity_pct": humidity_pct}))


@pytest.mark.parametrize("seed", range(3))
def test_a_linear_loss_and_its_activation_energy_are_recovered(seed):
    fit = fit_material(simulated((70, 85, 100), seed=seed))
    assert fit.law == "linear"
    assert fit.loss == pytest.approx(LOSS, abs=0.005)
    assert fit.activation_ev == pytest.approx(0.6, abs=0.05)
    assert not fit.warnings


@pytest.mark.parametrize("seed", range(3))
def test_an_incubation_is_recovered(seed):
    fit = fit_material(simulated((85, 100), incubating, seed=seed, noise=5e-4))
    assert fit.law == "logistic"
    assert fit.k_per_h == pytest.approx(1.5e-3, rel=0.15)
    assert fit.incubation_h == pytest.approx((np.log(40) - 2) / 1.5e-3, rel=0.2)
    assert fit.activation_ev == pytest.approx(0.6, abs=0.04)
    assert fit_material(fit.data, "linear").goodness.sse > 5 * fit.goodness.sse


def test_the_activation_energys_interval_holds_most_true_values():
    intervals = [fit_material(simulated((85, 100), seed=seed), "linear").activation_interval for seed in range(60)]
    assert 0.8 <= np.mean([low <= 0.6 <= high for low, high in intervals]) < 1


def test_rtis_polycarbonate_fitted_from_spectra_acts_as_the_built_in_one():
    loss = optics.loss_spectrum(NM, 450, 0.095, 750, 0.0272)
    fit = fit_material(simulated((75,), noise=0, loss=loss))
    assert fit.slope_per_h[NM == 450] == pytest.approx(-0.095 / 4000)
    aged = in_design(fit.measured(test_humidity_pct=75), humidity_pct=75).at(4000)
    assert aged.lens == pytest.approx(0.9515, abs=2e-4)


@pytest.mark.parametrize("part", ["lens", "reflector"])
@pytest.mark.parametrize("progress", [lambda hours: hours / 4000, incubating])
def test_a_design_gives_the_loss_that_the_fit_showed_in_each_test(part, progress):
    fit = fit_material(simulated((85, 100), progress, loss=np.full(len(NM), 0.1), noise=2e-4))
    for exposure in fit.data.exposures:
        result = in_design(fit.measured(), part, 2, exposure.temperature_c)
        shown = fit.kept([1000, 4000, 6000], exposure)[:, (NM > 500) & (NM < 640)].mean(axis=1)
        assert getattr(result.at([1000, 4000, 6000]), part) == pytest.approx(shown**2, abs=1.5e-3)


def test_a_loss_beyond_one_half_is_reproduced():
    fit = fit_material(MaterialData("Dark", None, (Exposure(np.array([0, 1000.0]), np.array([[0.9], [0.27]]), 120),)))
    assert in_design(fit.measured()).at(1000).lens == pytest.approx(0.3, abs=0.003)


def test_single_values_shift_no_color_and_say_so():
    fit = fit_material(load_material(assets.EXAMPLE_DATA / "simulated_reflector_values.csv"))
    assert fit.loss == pytest.approx([0.036], abs=0.002)
    assert np.abs(in_design(fit.measured(), "reflector").model.optics.dv(np.array([[4000.0]]))) < 1e-12
    assert any("shifts no color" in sentence for sentence in fit.measured().caveats)


def test_an_uploaded_led_spectrum_changes_the_color_shift_of_a_yellowing_lens():
    lens = fit_material(simulated()).measured()
    own = {"led.spectrum": load_spectrum(assets.EXAMPLE_DATA / "simulated_led_spectrum.csv")}
    warm, cool = (in_design(lens, **changes).model.optics.dv(np.array([[4000.0]])).item() for changes in ({}, own))
    assert cool > 1.2 * warm > 0


@pytest.mark.parametrize("loss", [0, -0.02])
def test_flat_and_rising_readings_give_no_loss_and_a_warning(loss):
    fit = fit_material(simulated((85, 100), loss=np.full(len(NM), loss), noise=0))
    assert fit.loss == pytest.approx(0, abs=1e-9)
    assert any("no clear loss" in sentence for sentence in fit.warnings)
    assert in_design(fit.measured()).at(50_000).lens == pytest.approx(1)


def test_an_activation_energy_that_is_not_pinned_down_never_flatters_the_design():
    fit = fit_material(simulated((60, 100), activation_ev=2.5))
    assert not fit.activation_is_firm
    assert fit.measured().activation_ev == catalog.value("optics.activation_ev") < fit.activation_ev


def test_what_cannot_be_fitted_is_refused_with_its_cure():
    short = MaterialData("Short", None, (Exposure(np.array([0, 500.0]), np.array([[0.9], [0.88]])),))
    with pytest.raises(InputError, match="Use the straight line"):
        fit_material(short, "logistic")
    with pytest.raises(InputError, match='"linear" or "logistic"'):
        fit_material(short, "Logistic")
    with pytest.raises(InputError, match="temperature of the test"):
        fit_material(short).measured()
    assert fit_material(short).measured(85).test_c == 85
    with pytest.raises(InputError, match="another scale"):
        fit_material(MaterialData("Mixed", None, (Exposure(np.array([0, 500.0]), np.array([[0.9], [0.0088]])),)))


def test_the_interval_of_the_loss_against_scipy():
    from scipy import optimize, stats

    def kept(_, loss, activation_ev, *starts):
        speeds = np.exp(-activation_ev / 8.617333e-5 * (1 / (tested_c + 273.15) - 1 / 378.15))
        return (np.array(starts)[:, None] - loss * np.outer(speeds, hours / 3000)).ravel()

    hours, tested_c = np.array([0.0, 500, 1000, 2000, 3000]), np.array([85.0, 95, 105])
    values = (kept(None, 0.1, 0.7, 1, 1, 1) + np.random.default_rng(2).normal(0, 1e-3, 15)).reshape(3, 5)
    values /= values[:, :1]
    found, covariance = optimize.curve_fit(kept, np.arange(15), values.ravel(), [0.1, 0.7, 1, 1, 1])
    exposures = tuple(Exposure(hours, row[:, None], at_c) for row, at_c in zip(values, tested_c, strict=True))
    fit = fit_material(MaterialData("simulated", None, exposures), "linear")
    half = stats.t.ppf(0.95, 10) * covariance[0, 0] ** 0.5
    assert fit.loss_interval.ravel() == pytest.approx([found[0] - half, found[0] + half], abs=1e-5)


def test_a_material_goes_into_the_part_that_its_readings_name():
    design = example_designs()["troffer"]
    mirror, unnamed = (
        fit_material(read_material([("m.csv", f"hours,temp,{name}\n0,85,96\n900,85,94".encode())]))
        for name in ("reflectance", "value")
    )
    assert mirror.apply_to(design) == design.changed({"optics.measured_reflector": mirror.measured()})
    assert unnamed.apply_to(design, "lens").optics.measured_lens == unnamed.measured()
    with pytest.raises(InputError, match="Say which part"):
        unnamed.apply_to(design)
