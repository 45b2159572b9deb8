"""TM-21 over a whole data set."""

from dataclasses import dataclass, field

from dst.design import Design
from dst.errors import InputError
from dst.fitting.tm21.cautions import cautions, remarks
from dst.fitting.tm21.condition import ConditionResult, fit_condition
from dst.fitting.tm21.rules import METHODS, Method, check_method
from dst.measurements.lm80 import DataSet


@dataclass(frozen=True, eq=False)
class Tm21Run:
    """The result of each test condition that has flux readings, in the order of the data set."""

    name: str
    method: Method
    conditions: tuple[ConditionResult, ...]
    cautions: tuple[str, ...]  #: what does not conform, and what Swenson (2018) warns of
    remarks: tuple[str, ...]  #: how the rules were applied, and what was left out
    data: DataSet | None = field(default=None, repr=False)  #: what it was fitted to

    def apply_to(self, design: Design, package: str | None = None) -> Design:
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


def run_tm21(data: DataSet, method: Method = "tm21-2021", units: int | None = None) -> Tm21Run:
    """Fit every condition. `units` replaces the file's count of units put on test at each."""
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
    return Tm21Run(data.name, method, tuple(results), tuple(cautions(results)), notes, data)
