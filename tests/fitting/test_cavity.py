import json

import numpy as np
import pytest

from dst import InputError, assets, catalog, example_designs, project
from dst.cli.main import main
from dst.fitting.cavity import TraceSettings, box, cylinder, fit_exponents, r_by_depth, trace_cavity
from dst.models.cavity import trace
from dst.readers.ray_table import load_ray_table, read_ray_table
from dst.report.cavity import published_cavities

TABLE_4A_9 = assets.EXAMPLE_DATA / "ray_tracing_rti_troffer.csv"
BOXES = {name: cavity for name, cavity in published_cavities().items() if not cavity.is_round}
SHAPES = [box(6, 12, 3), box(6, 12, 3, 2), box(6, 12, 3, 9), cylinder(6, 3), cylinder(5, 3, 1), cylinder(5, 3, 8)]


def test_the_11_boxes_against_rti_table_4a_10():
    assert len(BOXES) == 11
    for name, cavity in BOXES.items():
        traced = trace_cavity(cavity)
        assert traced.lens_exponent == pytest.approx(catalog.value(f"geometry.{name}.l"), abs=0.15)
        assert traced.reflector_exponent == pytest.approx(catalog.value(f"geometry.{name}.r"), abs=0.15)


def between_rectangles(x, y):
    """The view factor of equal parallel rectangles, with sides x and y times their distance."""
    across_x, across_y = np.hypot(1, x), np.hypot(1, y)
    total = np.log(across_x * across_y / np.sqrt(1 + x * x + y * y)) - x * np.arctan(x) - y * np.arctan(y)
    return (
        2 / (np.pi * x * y) * (total + x * across_y * np.arctan(x / across_y) + y * across_x * np.arctan(y / across_x))
    )


def between_disks(first, second):
    """The view factor from one coaxial disk to another, with radii in units of their distance."""
    s = 1 + (1 + second**2) / first**2
    return (s - np.sqrt(s * s - 4 * (second / first) ** 2)) / 2


@pytest.mark.parametrize(
    ("cavity", "exact"),
    [
        (box(1, 1, 1), between_rectangles(1, 1)),
        (box(6, 24, 3), between_rectangles(2, 8)),
        (cylinder(6, 3), between_disks(1, 1)),
        (cylinder(5, 2, 3), between_disks(0.75, 1.25)),
        (cylinder(3, 2, 5), between_disks(1.25, 0.75)),
    ],
)
def test_black_walls_pass_the_exact_view_factor(cavity, exact):
    assert len(trace(cavity, 0, 0, 1, 200_000, 0).hits) / 200_000 == pytest.approx(exact, abs=0.003)


@pytest.mark.parametrize("cavity", SHAPES)
def test_energy_is_conserved(cavity):
    white, gray = trace(cavity, 1, 0.3, 0.8, 40_000, 0), trace(cavity, 0.8, 0.3, 0.8, 40_000, 1)
    assert (len(white.hits), white.absorbed, white.unfinished) == (40_000, 0, 0)
    assert len(gray.hits) + gray.absorbed == 40_000
    assert white.weights(1, 0.8, 2, 0).mean() == pytest.approx(len(gray.hits) / 40_000, abs=0.008)
    assert white.returns.mean() == pytest.approx(0.3 / 0.7, rel=0.03)


@pytest.mark.parametrize("cavity", SHAPES)
def test_a_returned_ray_hits_the_walls_as_often_as_their_area_requires(cavity):
    """Diffuse light that enters a white enclosure makes (wall area / opening area) hits on its way out."""
    w, length, depth, scale = cavity.width, cavity.length, cavity.depth, cavity.floor_scale
    sides = sum((1 + scale) * a * np.hypot(depth, b * (1 - scale) / 2) for a, b in ((w, length), (length, w)))
    rays = trace(cavity, 1, 0.5, 0.8, 60_000, 0)
    assert np.polyfit(rays.returns, rays.hits, 1)[0] == pytest.approx(sides / (w * length) + scale**2, rel=0.02)


def test_the_trace_is_seeded_and_its_interval_matches_the_spread_between_seeds():
    runs = [trace_cavity(box(6, 6, 3), TraceSettings(rays=4000, seed=seed)) for seed in (0, *range(20))]
    assert runs[0].to_dict() == runs[1].to_dict()
    half = np.mean([np.ptp(run.reflector_interval) / 2 for run in runs])
    assert half == pytest.approx(1.8 * np.std([run.reflector_exponent for run in runs[1:]]), rel=0.4)


def test_r_grows_with_depth_and_one_lens_pass_halves_l():
    assert np.all(np.diff(r_by_depth(box(6, 12, 2))[1]) > 0)
    assert trace_cavity(box(6, 12, 2), TraceSettings(lens_passes=1)).lens_exponent == pytest.approx(1.04, abs=0.02)


def test_the_fit_against_rti_table_4a_9():
    runs = load_ray_table(TABLE_4A_9)
    fit = fit_exponents(runs.lens, runs.reflector, runs.output)
    assert (fit.lens_exponent, fit.reflector_exponent) == pytest.approx((2.044, 0.418), abs=0.001)
    assert fit.lens_interval[0] < 2.03 < fit.lens_interval[1]
    assert fit.reflector_exponent == pytest.approx(0.44, abs=0.03)
    assert fit.worst_miss < 0.003


def test_a_table_may_have_its_runs_in_columns_and_absolute_values():
    text = (
        "Input\tA\tB\tC\nReflector (%)\t96\t96\t48\nLens (%)\t90\t45\t90\nDepth\t3\t3\t3\nOutput lumens\t800\t200\t400"
    )
    runs = read_ray_table([("runs.txt", text.encode())])
    fit = fit_exponents(runs.lens, runs.reflector, runs.output)
    assert (fit.lens_exponent, fit.reflector_exponent) == pytest.approx((2, 1))
    assert fit.lens_interval is None


def test_tables_that_cannot_give_both_exponents():
    with pytest.raises(InputError, match="cannot tell lens from reflector"):
        fit_exponents([1, 0.95, 0.9], [1, 0.95, 0.9], [90, 80, 70])
    with pytest.raises(InputError, match=r"line 3.*above 0"):
        read_ray_table([("runs.csv", b"lens,efficiency\n100,90\n0,80")])
    with pytest.raises(InputError, match="output must hold only numbers"):
        fit_exponents([1, 0.9], [1, 1], ["90 %", "81 %"])
    lens_only = fit_exponents([1, 0.9, 0.8], [1, 1, 1], [90, 81, 72])
    assert lens_only.reflector_exponent is None
    assert "optics.reflector_exponent" not in lens_only.design_changes()


def test_a_design_takes_the_traced_exponents():
    traced = trace_cavity(cylinder(4, 2))
    exponents = project(example_designs()["troffer"].changed(traced.design_changes())).model.optics.exponents
    assert np.ravel(exponents["lens"])[0] == pytest.approx(traced.lens_exponent, abs=1e-3)
    assert np.ravel(exponents["reflector"])[0] == pytest.approx(traced.reflector_exponent, abs=1e-3)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--box 0 1 1", "width is 0"),
        ("--box 6 6 -1", "depth is -1"),
        ("--box 1 1 1000", "traps its light"),
        ("--cylinder 1 1000 --reflectance 1 --rays 2000", "traps its light"),
        ("--cylinder 6 3 --floor 1000", "times its opening"),
        ("--box 6 6 3 --reflectance 97", "from 0 to 1"),
        ("--box 6 6 3 --rays 5", "number of rays"),
        ("--published --rays 5000", "go with --box"),
    ],
)
def test_absurd_input_ends_in_a_message(words, message, capsys):
    assert main(["cavity", *words.split()]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("words", [["--box", "24", "48", "3"], ["--table", str(TABLE_4A_9)]])
def test_the_command_gives_l_and_r(words, capsys):
    assert main(["cavity", *words, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["l"], result["r"], result["warnings"]) == (
        pytest.approx(2.03, abs=0.1),
        pytest.approx(0.44, abs=0.05),
        [],
    )
    assert main(["cavity", *words]) == 0
    assert "l = 2.0" in capsys.readouterr().out
