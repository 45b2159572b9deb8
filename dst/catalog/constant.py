"""The schema of one constant."""

from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, model_validator


class Constant(BaseModel):
    """One number of a model, with what it rests on."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    key: str
    group: str  #: the label of the table that holds it
    label: str
    value: float
    unit: str
    basis: Literal["published", "derived", "assumed"]
    source: str  #: an id under `sources`
    where: str = ""  #: the table or section of the source
    note: str = ""  #: for a derived constant, the method
    low: float | None = None  #: the plausible range, which every assumed constant has
    high: float | None = None
    min: float  #: the limits of an override
    max: float
    unconfirmed: bool = False  #: a rule of a standard, known only from a summary that we could not check

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.basis == "assumed" and (self.low is None or self.high is None):
            raise ValueError(f"{self.key} is assumed, so it needs low and high")
        if self.basis == "derived" and not self.note:
            raise ValueError(f"{self.key} is derived, so its note must give the method")
        low, high = self.range
        if not self.min <= low <= self.value <= high <= self.max:
            raise ValueError(f"{self.key} needs min ≤ low ≤ value ≤ high ≤ max")
        return self

    @property
    def range(self) -> tuple[float, float]:
        """The plausible range, or the value twice where there is none."""
        return (self.value if self.low is None else self.low, self.value if self.high is None else self.high)

    @property
    def title(self) -> str:
        """The label with its group, which makes sense on its own."""
        return f"{self.group}: {self.label}"
