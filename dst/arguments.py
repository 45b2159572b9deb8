"""Turning an argument of the wrong kind, such as a file's name for its data, into an `InputError` with the cure.

The annotations are consulted only after a call has failed. So a good call pays nothing, and none that works is refused.
"""

import inspect
import numbers
import types
import typing
from collections.abc import Callable, Collection, Mapping
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from dst.errors import InputError

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_Class = TypeVar("_Class", bound=type)

_NUMBERS = {float: numbers.Real, int: numbers.Integral}
_NOUNS = {
    float: "a number",
    int: "a whole number",
    bool: "True or False",
    str: "text",
    bytes: "a file's contents as bytes",
    Path: "a path",
    type(None): "None",
}
#: Where each of our own kinds comes from.
_MAKERS = {
    "Comparison": "dst.compare(designs)",
    "Condition": "the .conditions of dst.load_lm80(path)",
    "DataSet": "dst.load_lm80(path) or dst.read_lm80(frame)",
    "Design": "dst.load_design(path) or dst.Design(...)",
    "LifeData": "dst.load_life(path) or dst.read_life(frame)",
    "Projection": "dst.project(design)",
    "Report": "dst.design_report(projection)",
    "Sheet": "dst.load_sheet(path)",
    "Tm21Run": "dst.run_tm21(data)",
    "Weather": "dst.read_epw(contents)",
}


def checked(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Decorate a public function. A failure that no argument explains is passed on as it is."""

    @wraps(function)
    def call(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        try:
            return function(*args, **kwargs)
        except InputError:
            raise
        except (TypeError, AttributeError, ValueError, LookupError):
            if mistake := _mistake(function, args, kwargs):
                raise InputError(mistake) from None
            raise

    return call


def checked_fields(cls: _Class) -> _Class:
    """The same for building a dataclass."""
    cls.__init__ = checked(cls.__init__)  # type: ignore[misc]
    return cls


def _mistake(function: Callable[..., Any], args: tuple[Any, ...], kwargs: Mapping[str, Any]) -> str | None:
    signature, name = inspect.signature(function), function.__qualname__.removesuffix(".__init__")
    try:
        given = signature.bind(*args, **kwargs).arguments
    except TypeError:  # Python's own message names the missing or unknown argument
        return None
    for key, value in given.items():
        parameter = signature.parameters[key]
        values = value if parameter.kind is parameter.VAR_POSITIONAL else [value]
        kind = parameter.annotation
        for one in values:
            if not _fits(one, kind):
                return f"{name} takes {_noun(kind)} as {key}, not {_shown(one)}.{_cure(kind)}"
    return None


def _is_union(kind: Any) -> bool:
    return typing.get_origin(kind) in (typing.Union, types.UnionType)


def _fits(value: Any, kind: Any) -> bool:
    """Whether `value` is of the annotated `kind`. What cannot be judged fits."""
    origin, inner = typing.get_origin(kind), typing.get_args(kind)
    if _is_union(kind):
        return any(_fits(value, option) for option in inner)
    if origin is typing.Literal:
        return isinstance(value, str | int) and value in inner
    if origin in (Mapping, dict):
        return hasattr(value, "items")
    if _is_list(kind):
        is_collection = isinstance(value, Collection) and not isinstance(value, str | bytes | Mapping)
        return is_collection and all(_fits(item, inner[0]) for item in value)
    if origin is None and isinstance(kind, type) and kind not in (Any, inspect.Parameter.empty):
        return isinstance(value, _NUMBERS.get(kind, kind))
    return True


def _is_list(kind: Any) -> bool:
    origin, inner = typing.get_origin(kind), typing.get_args(kind)
    is_of_one_kind = len(inner) == 1 or inner[1:] == (...,)
    return isinstance(origin, type) and hasattr(origin, "__iter__") and is_of_one_kind


def _noun(kind: Any) -> str:
    inner = typing.get_args(kind)
    if _is_union(kind):
        return " or ".join(dict.fromkeys(map(_noun, inner)))
    if typing.get_origin(kind) is typing.Literal:
        return f"one of {', '.join(map(repr, inner))}"
    if typing.get_origin(kind) in (Mapping, dict):
        return "a dictionary"
    if _is_list(kind):
        return f"a list (each {_noun(inner[0])})"
    return _NOUNS.get(kind) or _with_article(getattr(kind, "__name__", str(kind)))


def _with_article(name: str) -> str:
    return f"an {name}" if name[0] in "AEIOUaeiou" else f"a {name}"


def _shown(value: Any) -> str:
    if value is None or isinstance(value, str | numbers.Number):
        return f"{value!r:.60}"
    if isinstance(value, list | tuple) and value:
        return f"a list that starts with {_shown(value[0])}"
    return _with_article(type(value).__name__)


def _cure(kind: Any) -> str:
    if maker := _MAKERS.get(getattr(kind, "__name__", "")):
        return f" Get one from {maker}."
    return next(filter(None, map(_cure, typing.get_args(kind))), "")
