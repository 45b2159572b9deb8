"""Principal components of product design, and the regression of life on them.

RTI (2017, Table 4A-1) names this method and gives no detail, so it is the textbook one: the features are standardized
and split by singular value decomposition, and ln(life) is regressed on the leading scores.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dst import catalog
from dst.arrays import Array
from dst.errors import InputError, suggest
from dst.measurements.life import as_numbers

FEWEST_PRODUCTS = 5
_PRODUCTS_PER_FEATURE = 3


@dataclass(frozen=True, eq=False, repr=False)
class ProductAnalysis:
    """The components, and what they say about life."""

    products: tuple[str, ...]
    features: tuple[str, ...]
    life: Array
    variance_share: Array  #: by component
    loadings: Array  #: (features, components): each feature's correlation with each component
    scores: Array  #: (products, components)
    components: int  #: how many the regression uses
    fitted_life: Array
    held_out_life: Array  #: each product's life from the regression without it
    r_squared: float  #: of ln(life)
    held_out_r_squared: float
    feature_sd: Array
    effects: Array  #: by feature: the factor on life that goes with one standard deviation more
    effect_intervals: Array  #: (features, 2): 90 %, given the components used
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<ProductAnalysis: {len(self.products)} products, {len(self.features)} features, held-out R² {self.held_out_r_squared:.2f}>"

    @property
    def predicts(self) -> bool:
        """Whether the features predict a held-out product's life to a useful degree."""
        return self.held_out_r_squared >= catalog.value("product_fit.weak_r_squared")


def analyze_products(
    columns: Mapping[str, ArrayLike], life: str, products: Sequence[str] = (), components: int | None = None
) -> ProductAnalysis:
    """Analyze every column but `life`. Products with a NaN are left out.

    By default the regression uses the fewest components that predict held-out products about as well as any number does.
    The columns may be in any units, since each is standardized.

    >>> from dst.readers.products import load_products
    >>> table = load_products("examples/data/simulated_products.csv")
    >>> analyze_products(table.columns, "Life (h)", table.products).predicts
    True
    """
    from scipy.special import stdtrit

    names, features, values, lives, notes = _complete(columns, life, products)
    count, spread, target = len(lives), values.std(axis=0, ddof=1), np.log(lives)
    left, singular, right = np.linalg.svd((values - values.mean(axis=0)) / spread, full_matrices=False)
    rank = int((singular > 1e-8 * singular[0]).sum())
    signs = np.sign(right[np.arange(rank), np.abs(right[:rank]).argmax(axis=1)])  # the largest loading is positive
    left, singular, axes = left[:, :rank] * signs, singular[:rank], right[:rank].T * signs

    # A column for each number of components. A held-out miss is the miss over 1 less the leverage.
    centered, most = target - target.mean(), min(rank, count - 3)
    weights = centered @ left
    misses = centered[:, None] - np.cumsum(left * weights, axis=1)[:, :most]
    held_out = misses / np.maximum(1 - 1 / count - np.cumsum(left**2, axis=1)[:, :most], 1e-9)
    errors = np.square(held_out).sum(axis=0)
    nearly_best = errors <= catalog.value("product_fit.nearly_best") * errors.min()
    used = 1 + int(np.argmax(nearly_best)) if components is None else components
    if not 1 <= used <= most:
        raise InputError(f"This table supports 1 to {most} components in the regression, not {used}.")
    sse, total, freedom = np.square(misses[:, used - 1]).sum(), centered @ centered, count - used - 1
    per_weight = axes[:, :used] / singular[:used]
    effects = per_weight @ weights[:used]
    half = stdtrit(freedom, 0.95) * np.sqrt(sse / freedom * np.square(per_weight).sum(axis=1))
    held_out_r_squared = float(1 - errors[used - 1] / total)
    return ProductAnalysis(
        products=names,
        features=features,
        life=lives,
        variance_share=singular**2 / np.square(singular).sum(),
        loadings=axes * singular / np.sqrt(count - 1),
        scores=left * singular,
        components=used,
        fitted_life=_factor(-misses[:, used - 1]) * lives,
        held_out_life=_factor(-held_out[:, used - 1]) * lives,
        r_squared=float(1 - sse / total),
        held_out_r_squared=held_out_r_squared,
        feature_sd=spread,
        effects=_factor(effects),
        effect_intervals=_factor(np.column_stack([effects - half, effects + half])),
        warnings=(*notes, *_warnings(count, len(features), held_out_r_squared)),
    )


def _factor(logarithm: Array) -> Array:
    return np.exp(np.clip(logarithm, -30, 30))


def _complete(
    columns: Mapping[str, ArrayLike], life: str, products: Sequence[str]
) -> tuple[tuple[str, ...], tuple[str, ...], Array, Array, list[str]]:
    """The products that have every value, the features that vary, their values, the lives, and what was left out."""
    if life not in columns:
        raise InputError(f'There is no column "{life}". {suggest(life, columns)}')
    given = {name: as_numbers(values, f'The column "{name}"', (1, 2)).ravel() for name, values in columns.items()}
    names = np.array(products if len(products) else [f"Product {row + 1}" for row in range(len(given[life]))])
    if any(len(values) != len(names) for values in given.values()):
        raise InputError("Every column needs one value for each product.")
    whole = np.isfinite(list(given.values())).all(axis=0)
    if whole.sum() < FEWEST_PRODUCTS:
        raise InputError(
            f"The analysis needs {FEWEST_PRODUCTS} products with every value filled in, and has {whole.sum()}. "
            "Add products, or leave out the features with gaps."
        )
    lives = given.pop(life)[whole]
    if lives.min() <= 0 or lives.min() == lives.max():
        raise InputError(
            f'The lives in "{life}" must be above 0 and not all the same. Check that it is the life column.'
        )
    features = tuple(
        name for name, values in given.items() if np.ptp(values[whole]) > 1e-12 * np.abs(values[whole]).max()
    )
    if len(features) < 2:
        raise InputError("The analysis needs two features that differ between the products. Add features.")
    notes = [f'"{name}" is the same for every product, so it is left out.' for name in given if name not in features]
    if not whole.all():
        notes.append(
            f"Left out for an empty cell: {(~whole).sum()} of {len(names)} products ({', '.join(names[~whole][:8])})."
        )
    return (
        tuple(names[whole].tolist()),
        features,
        np.column_stack([given[name][whole] for name in features]),
        lives,
        notes,
    )


def _warnings(products: int, features: int, held_out_r_squared: float) -> Iterator[str]:
    if held_out_r_squared < catalog.value("product_fit.weak_r_squared"):
        yield "These features do not predict the life of a held-out product well, so do not rely on the effects."
    if products < _PRODUCTS_PER_FEATURE * features:
        yield f"{products} products are few for {features} features, so the components may change with a few more."
