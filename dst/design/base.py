"""What every part of a design has in common: frozen, strict about keys, and free of NaN."""

import unicodedata
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from dst.design.validation import explained


class Part(BaseModel):
    """A table of a saved file."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    def __init__(self, /, **data: Any) -> None:
        """Check `data`. Raises `InputError`, which names the field and the cure."""
        try:
            super().__init__(**data)
        except ValidationError as error:
            raise explained(type(self), error, type(self).__name__) from None

    # Without this mark, pydantic would call the method for nested parts too, and their errors would lose their place.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number, not true or false")
    return value


def _one_line(text: str) -> str:
    return "".join(" " if unicodedata.category(char) in ("Cc", "Cs", "Zl", "Zp") else char for char in text).strip()


Number = Annotated[float, BeforeValidator(_not_a_flag)]
Whole = Annotated[int, BeforeValidator(_not_a_flag)]
Name = Annotated[str, Field(max_length=120), AfterValidator(_one_line)]
Remark = Annotated[str, Field(max_length=600), AfterValidator(_one_line)]
Celsius = Annotated[Number, Field(ge=-40, le=200)]
Milliamps = Annotated[Number, Field(ge=0.1, le=10_000)]
Hours = Annotated[Number, Field(ge=1, le=1e9)]
Humidity = Annotated[Number, Field(ge=0, le=100)]
Shape = Annotated[Number, Field(ge=0.1, le=50)]
Exponent = Annotated[Number, Field(ge=0, le=20)]
Count = Annotated[Whole, Field(ge=1, le=1_000_000)]

# What is not set stays out of a saved file, so that a file which uses none of these saves as it was opened.
UNLESS_EMPTY = Field(exclude_if=lambda value: not value)
Flag = Annotated[bool, UNLESS_EMPTY]
