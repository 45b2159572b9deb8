"""TM-21 over a whole data set."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from dst.arguments import checked
from dst.errors import InputError
from dst.fitting.tm21.cautions import cautions, remarks
from dst.fitting.tm21.condition import ConditionResult, fit_condition
from dst.fitting.tm21.life import frame_of
from dst.fitting.tm21.rules import METHODS, Method, check_method
from dst.measurements.lm80 import DataSet

if TYPE_CHECKING:
    import pandas as pd

    from dst.design import Design


@dataclass(frozen=True, eq=False, repr=False)
class Tm21Run:
    """The result of each test condition that has flux readings, in the order of the data set."""

    name: str
    method: Method
    conditions: tuple[ConditionResult, ...]
    cautions: tuple[str, ...]  #: what does not conform, and what Swenson (2018) warns of
    remarks: tuple[str, ...]  #: how the rules were applied, and what was left out
    data: DataSet | None = field(default=None, repr=False)  #: what it was fitted to

    def __repr__(self) -> str:
        lives = [f"{result.label}: {result.life(70).reported}" for result in self.conditions]
        shown = lives if len(lives) <= 3 else [*lives[:2], f"{len(lives) - 2} more"]
        return f"Tm21Run({self.name[:60]!r}, {self.standard}; {'; '.join(shown)})"

    def to_frame(self) -> "pd.DataFrame":
        """A row for each test condition, with the items of the TM-21 report.

        The columns are `group`, `case_c`, `current_ma`, `units`, `test_h`, `alpha_per_h`, `B`, `cap_h` and `conforms`,
        and for each of L70, L80 and L90 `_calculated_h`, `_reported_h` and `_capped`.

        >>> import dst
        >>> frame = dst.run_tm21(dst.load_lm80("examples/data/tm21_example_55c_85c.csv")).to_frame()
        >>> frame[["case_c", "L70_reported_h", "L70_capped"]].values.tolist()
        [[55.0, 36000.0, True], [85.0, 36000.0, True]]
        """
        return frame_of(self.conditions)

    def apply_to(self, design: "Design", package: str | None = None) -> "Design":
        """`design` with this LED's lumen decay and, where the report has color readings, its color forecast.

        The design keeps its LED count, its current per package and its temperatures, and the tests are interpolated
        to them as TM-21 does. `package` changes the catalog type that gives volts, lumens and heat. A lamp or
        luminaire (TM-28) tested at several temperatures needs `apply_to_design`, which takes the one to use.

        >>> import dst
        >>> run = dst.run_tm21(dst.load_lm80("examples/data/tm21_example_55c_85c.csv"))
        >>> design = dst.Design(led={"package": "high-power", "current_ma": 350, "case_c": 85})
        >>> round(dst.project(run.apply_to(design)).life_h["L70B50"])  # Tuttle et al., TM-21 Update, 2011
        44622
        """
        from dst.fitting.tm21.design import design_color, to_design_led, with_led

        return with_led(design, to_design_led(self), design_color(self), package)

    @property
    def standard(self) -> str:
        """Such as 'TM-21-21'."""
        return METHODS[self.method]

    @property
    def warnings(self) -> tuple[str, ...]:
        """The cautions, then the remarks."""
        return self.cautions + self.remarks


@checked
def run_tm21(data: DataSet, method: Method = "tm21-2021", units: int | None = None) -> Tm21Run:
    """Fit every condition. `units` replaces the file's count of units put on test at each.

    `method` is "tm21-2021" or "tm21-2011" (IES TM-21, for LM-80 data) or "tm28" (IES TM-28, for LM-84 data). The mean
    flux of each condition is fitted to B·exp(-αt), with t in hours.

    >>> import dst
    >>> run = run_tm21(dst.load_lm80("examples/data/tm21_example_55c_85c.csv"))
    >>> [f"{result.alpha_per_h:.2e}" for result in run.conditions]  # Tuttle et al., TM-21 Update, 2011
    ['3.73e-06', '7.41e-06']
    """
    check_method(method)
    results, left_out = [], []
    for condition in data.conditions:
        try:
            results.append(fit_condition(condition, method, units))
        except InputError as error:
            left_out.append(str(error))
    if not results:
        raise InputError(left_out[0] if left_out else "There are no readings. Add lumen maintenance readings.")
    notes = (*(f"One condition is left out. {reason}" for reason in left_out), *remarks(results))
    name = f"{data.groups[0]} in {data.name}" if len(data.groups) == 1 else data.name
    return Tm21Run(
        name=name, method=method, conditions=tuple(results), cautions=tuple(cautions(results)), remarks=notes, data=data
    )
