"""The back-test of the flux forecast on real LM-80 tests, leaving out one product family at a time.

    python -m benchmarks.forecast_accuracy FOLDER

FOLDER holds the lm80_means_*.xlsx workbooks; without it, only the simulated paths are run. The scoring
was fixed before any candidate was run:

- Each test is cut at 6,200, 8,200 and 10,200 h. The readings nearest 1.25, 1.5 and 2 times the cut, and the last one,
  are forecast if they lie 1,500 h or more past the last reading kept.
- Workbooks FA and FC are one family, as are FB and FD. Every other workbook is its own.
- An estimate's error is its mean absolute error in points of flux. Candidates are ranked by the mean over families of
  (error + 0.1) / (TM-21-21's error + 0.1), so that no family outweighs another.
- An interval is scored by the interval score: its width, plus 20 times the distance by which it misses. Candidates are
  ranked by the mean over families of the logarithm of that score.
- For each family, the estimate, the form of interval and its constants are all chosen on the other families. Only
  figures found in that way count as held out.
- Targets: 15 % less error than TM-21-21; on no family more than 1.3 times its error plus 0.1 point; 85 to 95 % inside
  the interval at every cut, at a mean width under 6 points. If no estimate beats TM-21-21 held out, TM-21-21's is used.

The candidates came in rounds, each fixed before it was run, but the later ones with the earlier results in view. From
the second round on, an interval's constants must also hold a set share of the other families' outcomes at every cut.
"""

import argparse
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import forecast_candidates as candidates
from dst.fitting.forecast import forecast_flux
from dst.fitting.tm21 import fit_condition
from dst.measurements.lm80 import Condition
from dst.readers.lm80 import load_lm80
from dst.report.blocks import Table, as_text

CUTS_H, SHORT_CUTS_H = (6200, 8200, 10200), (2200, 3200, 4200)
MULTIPLES = (1.25, 1.5, 2, np.inf)
LEAST_AHEAD_H = 1500
FAMILIES = {"FA": "FA, FC", "FC": "FA, FC", "FB": "FB, FD", "FD": "FB, FD"}
TM21 = "TM-21-21"
ALL_ESTIMATES = candidates.ESTIMATES | candidates.SECOND_ESTIMATES
#: The estimates and the intervals to choose among, and the share that the interval must hold at every cut.
ROUNDS = {
    "1": (candidates.ESTIMATES, candidates.INTERVALS, 0),
    "2": (ALL_ESTIMATES, candidates.INTERVALS | candidates.SECOND_INTERVALS, 0.9),
    "3": ([candidates.THIRD_ESTIMATE], candidates.THIRD_INTERVALS, 0.9),
    "3, asking 95 %": ([candidates.THIRD_ESTIMATE], candidates.THIRD_INTERVALS, 0.95),
    "4": ([candidates.THIRD_ESTIMATE], candidates.THIRD_INTERVALS, 0.9),
}
#: ln(flux) against thousands of hours, for a size from 0.5 to 1.5.
SIMULATED = {
    "stays straight, slow": lambda kh, size: -0.01 * (kh > 0) - 0.003 * size * kh,
    "stays straight, fast": lambda kh, size: -0.025 * size * kh,
    "steepens": lambda kh, size: -size * (0.004 * kh + 0.0012 * kh**2),
    "steepens at a late knee": lambda kh, size: -size * (0.005 * kh + 0.004 * np.maximum(kh - 4, 0) ** 2),
    "rises, then decays": lambda kh, size: size * (0.03 * (1 - np.exp(-kh / 1.5)) - 0.0009 * kh**2),
    "slows, as a square root": lambda kh, size: -0.04 * size * np.sqrt(kh),
    "levels off": lambda kh, size: -0.06 * size * (1 - np.exp(-kh / 2.5)),
    "stays flat": lambda kh, size: 0 * kh,
    "keeps rising": lambda kh, size: 0.008 * size * np.sqrt(kh),
}
COLUMNS = ("Forecasts", "TM-21-21 error", "Error", "Inside", "Width", "Interval score")


@cache
def tests_in(path):
    return load_lm80(path).conditions


def cases(folder, cuts_h=CUTS_H):
    """For each test and cut: its labels, what a forecast may use, and the later hours with their flux."""
    for path in sorted(Path(folder).glob("lm80_means_*.xlsx")):
        book, tests = path.stem.removeprefix("lm80_means_"), tests_in(path)
        for cut_h in cuts_h:
            cut = [test.until(cut_h) for test in tests]
            for test, seen in zip(tests, cut, strict=True):
                hours, flux = test.mean()
                picked = np.unique([np.abs(hours - min(m * cut_h, hours[-1])).argmin() for m in MULTIPLES])
                picked = picked[hours[picked] >= seen.hours[-1] + LEAST_AHEAD_H]
                if picked.size:
                    labels = {"family": FAMILIES.get(book, book), "book": book, "test": test.label, "cut_h": cut_h}
                    labels |= {"hours": hours[picked], "last": hours[picked] == hours[-1], "flux": flux[picked]}
                    yield labels, candidates.Known(seen, tuple(other for other in cut if other is not seen))


def forecasts(folder):
    """A row for each reading forecast, with a column for each candidate's loss and each doubt."""
    frames = []
    for labels, known in cases(folder):
        found = {name: method(known, labels["hours"]) for name, method in ALL_ESTIMATES.items()}
        for doubts in (candidates.doubts, candidates.second_doubts, candidates.third_doubts, candidates.bend_doubts):
            found |= doubts(known, labels["hours"])
        frames.append(pd.DataFrame(labels | found))
    return pd.concat(frames, ignore_index=True)


def shipped(tests):
    """The product's own forecast, for pairs of labels and a test as it stood at the cut."""
    frames = []
    for labels, test in tests:
        found = dict(zip(("estimate", "low", "high"), forecast_flux(test).band(labels["hours"]), strict=True))
        frames.append(pd.DataFrame(labels | found | {TM21: -np.log(fit_condition(test).flux(labels["hours"]))}))
    return pd.concat(frames, ignore_index=True)


def real(folder, cuts_h=CUTS_H):
    return ((labels, known.test) for labels, known in cases(folder, cuts_h))


def simulated(shape, at_kh=10, count=200):
    """Seeded tests of 6,000 h, read every 1,000 h with a scatter of 0.1 to 0.3 points, and a later reading."""
    random, kh = np.random.default_rng(0), np.append(np.arange(7.0), at_kh)
    for _ in range(count):
        noise = random.normal(0, random.uniform(0.001, 0.003), len(kh)) * (kh > 0)
        flux = np.exp(SIMULATED[shape](kh, random.uniform(0.5, 1.5)) + noise)
        yield {"hours": 1000 * kh[-1:], "flux": flux[-1:]}, Condition(1000 * kh[:-1], flux[None, :-1])


def errors(rows, names):
    return 100 * np.exp(-rows[list(names)]).sub(rows.flux, axis=0).abs()


def ranking(rows, names):
    by_family = errors(rows, names).groupby(rows.family).mean() + 0.1
    return by_family.div(by_family[TM21], axis=0).mean()


def interval_score(flux, low, high):
    return 100 * (high - low + 20 * np.maximum(low - flux, 0) + 20 * np.maximum(flux - high, 0))


def ends(rows, estimate, terms, constants, side):
    """One end of the interval for each set of constants: the dim end for `side` 1, and the bright end for -1."""
    fixed = (2.33 * rows.scatter) ** 2 + rows["steepening" if side > 0 else "slowing"] ** 2
    reach = np.sqrt(fixed.to_numpy() + np.square(constants) @ np.square(rows[list(terms)].to_numpy()).T)
    return np.exp(-rows[estimate].to_numpy() - side * reach)


def tune_interval(rows, estimate, forms, least_inside):
    """The form, and the constants of its dim and bright sides, with the best score on these rows."""
    shares = pd.get_dummies(rows.family).to_numpy(float)
    shares, flux, middle, found = shares / shares.sum(axis=0), rows.flux.to_numpy(), np.exp(-rows[estimate].values), []
    for name, terms in forms.items():
        grid = np.array(list(product(candidates.GRID, repeat=len(terms))))
        low, high = (ends(rows, estimate, terms, grid, side) for side in (1, -1))
        dim = (middle - low + 20 * np.maximum(low - flux, 0)) @ shares
        bright = (high - middle + 20 * np.maximum(flux - high, 0)) @ shares
        scores = np.log(dim[:, None] + bright[None]).mean(axis=2)
        cuts = pd.get_dummies(rows.cut_h).to_numpy(float)
        below, above = (missed @ cuts / cuts.sum(axis=0) for missed in (flux < low, flux > high))
        scores += 100 * np.maximum((below[:, None] + above[None]).max(axis=2) - (1 - least_inside), 0)
        best = np.unravel_index(scores.argmin(), scores.shape)
        found.append((scores.min(), name, grid[best[0]], grid[best[1]]))
    return min(found, key=lambda entry: entry[0])[1:]


def held_out(rows, names, forms, least_inside):
    """Each family's forecasts, with every choice made on the other families."""
    parts = []
    for family, own in rows.groupby("family"):
        rest = rows[rows.family != family]
        estimate = ranking(rest, {TM21, *names})[list(names)].idxmin()
        form, dim, bright = tune_interval(rest, estimate, forms, least_inside)
        low, high = ends(own, estimate, forms[form], dim, 1), ends(own, estimate, forms[form], bright, -1)
        chosen = f"{estimate}; {form}, {dim.tolist()}, {bright.tolist()}"
        parts.append(own.assign(estimate=np.exp(-own[estimate]), low=low, high=high, chosen=chosen))
    return pd.concat(parts)


def summary(rows):
    """The figures of `COLUMNS`, in points of flux and in percent."""
    return (
        len(rows),
        errors(rows, [TM21])[TM21].mean(),
        100 * (rows.estimate - rows.flux).abs().mean(),
        100 * rows.flux.between(rows.low, rows.high).mean(),
        100 * (rows.high - rows.low).mean(),
        interval_score(rows.flux, rows.low, rows.high).mean(),
    )


def table(title, parts):
    formats = ("{}", "{:.2f}", "{:.2f}", "{:.0f} %", "{:.1f}", "{:.1f}")
    return Table(title, ("", *COLUMNS), [(name, *map(str.format, formats, summary(rows))) for name, rows in parts])


def slices(rows):
    """All the rows, then by family, cut and horizon."""
    horizon = pd.cut(rows.hours / rows.cut_h, [1, 1.4, 1.8, 2.4, 4])
    yield from (("all", rows), ("last readings only", rows[rows["last"]]), *rows.groupby("family"))
    yield from ((f"cut at {cut_h:,} h", part) for cut_h, part in rows.groupby("cut_h"))
    yield from ((f"{h.left:g} to {h.right:g} times the cut", part) for h, part in rows.groupby(horizon, observed=True))


def real_tables(folder):
    rows = forecasts(folder)
    missed = errors(rows, ALL_ESTIMATES)
    every = missed.groupby(rows.family).mean().T.assign(all=missed.mean(), worst=missed.max())
    every = every.assign(rank=ranking(rows, ALL_ESTIMATES)).map("{:.2f}".format)
    yield Table("The error of every estimate that was tried", ("", *every.columns), list(every.itertuples()))
    for name, choices in ROUNDS.items():
        found = held_out(rows if name == "4" else rows.assign(steepening=0, slowing=0), *choices)
        yield table(f"Round {name}, each family left out", slices(found))
        chosen = list(found.groupby("family").chosen.first().items())
        yield Table("", ("Left out", "Chosen: estimate; interval, dim side, bright side"), chosen)
    yield table("As shipped, which has seen every family", slices(shipped(real(folder))))
    short = shipped(real(folder, SHORT_CUTS_H)).groupby("cut_h")
    yield table("As shipped, on short tests", ((f"cut at {cut_h:,} h", part) for cut_h, part in short))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, nargs="?")
    folder = parser.parse_args().folder
    if folder and len(list(folder.glob("lm80_means_*.xlsx"))) < 3:
        parser.error(f"{folder} needs at least three lm80_means_*.xlsx workbooks")
    tables = list(real_tables(folder)) if folder else []
    for at_kh in (10, 18):
        parts = ((shape, shipped(simulated(shape, at_kh))) for shape in SIMULATED)
        tables.append(table(f"Simulated paths, forecast from 6,000 to {at_kh},000 h", parts))
    print(as_text(tables))


if __name__ == "__main__":
    main()
