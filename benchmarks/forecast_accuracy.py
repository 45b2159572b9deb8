"""The back-test of the flux forecast on real LM-80 tests, leaving out one product family at a time.

    python -m benchmarks.forecast_accuracy FOLDER

FOLDER holds the lm80_means_*.xlsx workbooks. The scoring was fixed before any candidate was run:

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
"""

import argparse
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import forecast_candidates as candidates
from dst.readers.lm80 import load_lm80

CUTS_H = (6200, 8200, 10200)
MULTIPLES = (1.25, 1.5, 2, np.inf)
LEAST_AHEAD_H = 1500
FAMILIES = {"FA": "FA, FC", "FC": "FA, FC", "FB": "FB, FD", "FD": "FB, FD"}


def cases(folder, cuts_h=CUTS_H):
    """For each test and cut: its labels, what a forecast may use, and the later hours with their flux."""
    for path in sorted(Path(folder).glob("lm80_means_*.xlsx")):
        book, tests = path.stem.removeprefix("lm80_means_"), load_lm80(path).conditions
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


def forecasts(folder, cuts_h=CUTS_H):
    """A row for each reading forecast, with a column for each candidate's loss and each doubt."""
    frames = []
    for labels, known in cases(folder, cuts_h):
        found = {
            name: method(known, labels["hours"])
            for name, method in (candidates.ESTIMATES | candidates.SECOND_ESTIMATES).items()
        }
        found |= candidates.second_doubts(known, labels["hours"]) | candidates.third_doubts(known, labels["hours"])
        frames.append(pd.DataFrame(labels | found | candidates.doubts(known, labels["hours"])))
    return pd.concat(frames, ignore_index=True)


def errors(rows, names):
    return 100 * np.exp(-rows[list(names)]).sub(rows.flux, axis=0).abs()


def ranking(rows, names=candidates.ESTIMATES):
    by_family = errors(rows, names).groupby(rows.family).mean() + 0.1
    return by_family.div(by_family["TM-21-21"], axis=0).mean()


def interval_score(flux, low, high):
    return 100 * (high - low + 20 * np.maximum(low - flux, 0) + 20 * np.maximum(flux - high, 0))


def ends(rows, estimate, terms, constants, side):
    """One end of the interval for each set of constants: the dim end for `side` 1, and the bright end for -1."""
    reach = np.sqrt(
        (2.33 * rows.scatter.to_numpy()) ** 2 + np.square(constants) @ np.square(rows[list(terms)]).T.values
    )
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


def held_out(rows, names=candidates.ESTIMATES, forms=candidates.INTERVALS, least_inside=0):
    """Each family's forecasts, with every choice made on the other families."""
    parts = []
    for family, own in rows.groupby("family"):
        rest = rows[rows.family != family]
        estimate = ranking(rest, {"TM-21-21", *names})[list(names)].idxmin()
        form, dim, bright = tune_interval(rest, estimate, forms, least_inside)
        low, high = ends(own, estimate, forms[form], dim, 1), ends(own, estimate, forms[form], bright, -1)
        chosen = f"{estimate}; {form} {dim} {bright}"
        parts.append(own.assign(estimate=np.exp(-own[estimate]), low=low, high=high, chosen=chosen))
    return pd.concat(parts)


def summary(rows):
    return pd.Series(
        {
            "forecasts": len(rows),
            "TM-21-21": errors(rows, ["TM-21-21"]).iloc[:, 0].mean(),
            "error": 100 * (rows.estimate - rows.flux).abs().mean(),
            "inside": 100 * rows.flux.between(rows.low, rows.high).mean(),
            "width": 100 * (rows.high - rows.low).mean(),
            "score": interval_score(rows.flux, rows.low, rows.high).mean(),
        }
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    rows = forecasts(parser.parse_args().folder)
    names = candidates.ESTIMATES | candidates.SECOND_ESTIMATES
    missed = errors(rows, names)
    table = (
        missed.groupby(rows.family).mean().T.assign(all=missed.mean(), worst=missed.max(), rank=ranking(rows, names))
    )
    print(table.round(2).to_string())
    found = held_out(rows, names, candidates.INTERVALS | candidates.SECOND_INTERVALS, 0.9)
    pd.set_option("display.max_colwidth", 200)
    for by in ("family", "cut_h", "last"):
        print(found.groupby(by).apply(summary, include_groups=False).round(2).to_string())
    print(summary(found).round(2).to_string(), found.groupby("family").chosen.first().to_string(), sep="\n")


if __name__ == "__main__":
    main()
