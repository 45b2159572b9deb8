"""Checking saved data against its schema, with messages that name the field and the cure."""

import typing
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from dst.errors import InputError, suggest

Model = TypeVar("Model", bound=BaseModel)
_MOST_SHOWN = 5
_KNOWN_SLIPS = {"l": "lens_exponent", "r": "reflector_exponent", "tj": "junction_c", "beta": "shape", "eta": "scale_h"}
_MUST_BE = {
    "finite_number": "an ordinary number",
    "float_parsing": "a number, without a unit or separators",
    "float_type": "a number",
    "int_parsing": "a whole number",
    "int_type": "a whole number",
    "int_from_float": "a whole number",
    "bool_parsing": "true or false",
    "bool_type": "true or false",
    "string_type": "text in quotes",
    "tuple_type": "a list in [brackets]",
    "model_type": "a [section]",
    "greater_than": "above {gt:,.10g}",
    "greater_than_equal": "at least {ge:,.10g}",
    "less_than_equal": "at most {le:,.10g}",
    "literal_error": "{expected}",
    "string_too_long": "at most {max_length} characters long",
    "too_long": "a list of at most {max_length}",
    "too_short": "a list of at least {min_length}",
}


def validate(model: type[Model], data: Any, noun: str, newest_format: int | None = None) -> Model:
    """`data` as a `model`, or an `InputError` about this `noun`."""
    if not isinstance(data, Mapping):
        raise InputError(f"This is not a {noun}: it has no sections.")
    if newest_format is not None:
        _check_format(data.get("format", newest_format), noun, newest_format)
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise explained(model, error, noun) from None


def explained(model: type[BaseModel], error: ValidationError, noun: str) -> InputError:
    """Pydantic's complaints about a `model`, in words for the user."""
    # An unknown key comes first, since a misspelling also causes the "missing" that follows it.
    problems = sorted(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
    return InputError(" ".join(_sentence(model, problem, noun) for problem in problems[:_MOST_SHOWN]))


def _check_format(number: Any, noun: str, newest: int) -> None:
    if type(number) is not int or number < 1:
        raise InputError(f"format must be a whole number. Write format = {newest}.")
    if number > newest:
        raise InputError(
            f"format is {number}: this {noun} was saved by a newer release, and this one reads up to format {newest}. "
            "Update Luminaire DST to open it."
        )


def _sentence(model: type[BaseModel], problem: Mapping[str, Any], noun: str) -> str:
    location, kind = problem["loc"], problem["type"]
    place = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step[:60]}" for step in location).lstrip(".")
    place = place or f"The {noun}"
    if kind == "extra_forbidden":
        key, keys = str(location[-1]), _keys_at(model, location[:-1])
        meant = _KNOWN_SLIPS.get(key.lower())
        return f"{place} is not a known key. {suggest(meant if meant and meant in keys else key, keys)}"
    if kind == "missing":
        return f"{place} is missing. Add it."
    if kind == "value_error":
        reason = str(problem["ctx"]["error"])
        return f"{place} {reason}{'' if reason.endswith(('.', '?')) else '.'}"
    if kind in _MUST_BE:
        given = problem["input"]
        is_printable = isinstance(given, str | float) or (isinstance(given, int) and abs(given) < 1e30)
        shown = f", not {given!r:.40}" if is_printable else ""
        return f"{place} must be {_MUST_BE[kind].format(**problem.get('ctx', {}))}{shown}."
    return f"{place}: {problem['msg']}."


def _keys_at(model: type[BaseModel], location: tuple[str | int, ...]) -> list[str]:
    for step in location:
        if isinstance(step, str) and step in model.model_fields:
            model = next(_models_in(model.model_fields[step].annotation), model)
    return list(model.model_fields)


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from _models_in(argument)
