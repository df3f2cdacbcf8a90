"""TOML documents (sheets, claims, overrides) read into Pydantic models."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError

from refts.files.text import MEGABYTE, read_text
from refts.files.toml_syntax import parse_toml
from refts.messages import InputError, Message, sentences, suggestion

FORMAT = 1
MAX_DOCUMENT_BYTES = 8 * MEGABYTE

Model = TypeVar("Model", bound=BaseModel)
Route = tuple[str | int, ...]

_EXPECTED = {
    "string": Message("Expected text between quotes."),
    "int": Message("Expected a whole number."),
    "float": Message("Expected a number, with a decimal point."),
    "decimal": Message("Expected a number, with a decimal point."),
    "bool": Message("Expected true or false."),
    "list": Message("Expected a list between square brackets."),
    "tuple": Message("Expected a list between square brackets."),
    "dict": Message("Expected a table of key = value pairs."),
    "model": Message("Expected a table of key = value pairs."),
}


class Document(BaseModel):
    """A base for the tables of a document: frozen, and taking `id = 3` for `id = "3"`."""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)


def read_toml(path: Path | str, model: type[Model]) -> Model:
    """Read a file as `toml_from_text` reads text. An error names the file."""
    return toml_from_text(read_text(path, MAX_DOCUMENT_BYTES), model, name=str(path))


def toml_from_text(text: str, model: type[Model], *, name: str = "") -> Model:
    """Read TOML into a model, which need not declare `format`.

    Keys and fixed choices may be in any letter case, except the keys of a free-form mapping.
    Decimals arrive as `Decimal`, and a lone value stands for a list of one. A validator may
    raise `InputError`: its message is given the place.
    """
    try:
        return validated(parse_toml(text), model)
    except InputError as error:
        raise (error.at(name) if name else error) from None


def validated(table: dict[str, Any], model: type[Model]) -> Model:
    """Read a table that is already parsed into a model."""
    for key in [key for key in table if key.casefold() == "format"]:
        _check_format(table.pop(key))
    if "format" in model.model_fields:
        table["format"] = FORMAT
    table = _conformed(table, [model])
    try:
        return model.model_validate(table)
    except ValidationError as failure:
        raise _first_fault(failure, table) from None


def _check_format(given: object) -> None:
    if isinstance(given, int) and given > FORMAT:
        raise InputError(
            Message(
                "The file is in format {given}, and this version of refts reads format {known}. "
                "Upgrade refts.",
                given=given,
                known=FORMAT,
            )
        )
    if str(given) not in (str(FORMAT), f"{FORMAT}.0"):
        raise InputError(Message("Write format = {known}.", known=FORMAT))


def _alternatives(annotation: Any) -> Iterator[Any]:
    """Yield the types that an annotation allows."""
    origin = get_origin(annotation)
    if origin is Annotated:
        yield from _alternatives(get_args(annotation)[0])
    elif origin in (Union, UnionType):
        for member in get_args(annotation):
            yield from _alternatives(member)
    elif annotation is not NoneType:
        yield annotation


def _is(kind: Any, base: Any) -> bool:
    kind = get_origin(kind) or kind
    return isinstance(kind, type) and kind is not str and issubclass(kind, base)


def _conformed(value: Any, annotations: Sequence[Any], key: str = "") -> Any:
    """Respell the keys and choices in a value as its annotations spell them."""
    kinds = [kind for annotation in annotations for kind in _alternatives(annotation)]
    if kinds and all(_is(kind, Sequence) for kind in kinds) and not isinstance(value, list):
        value = [value]
    if isinstance(value, list):
        inner = [item for kind in kinds if _is(kind, Sequence) for item in get_args(kind)]
        return [
            _within(_entry(key, item, index), item, inner, key) for index, item in enumerate(value)
        ]
    if isinstance(value, dict):
        if mappings := [kind for kind in kinds if _is(kind, Mapping)]:
            inner = [item for kind in mappings for item in get_args(kind)[1:]]
            return {name: _conformed(item, inner, name) for name, item in value.items()}
        models = [kind for kind in kinds if _is(kind, BaseModel)]
        return _conformed_table(value, models) if models else value
    if isinstance(value, str) and str not in kinds:
        choices = (word for kind in kinds if get_origin(kind) is Literal for word in get_args(kind))
        return next((word for word in choices if str(word).casefold() == value.casefold()), value)
    return value


def _within(place: Message, value: Any, annotations: Sequence[Any], key: str) -> Any:
    try:
        return _conformed(value, annotations, key)
    except _KeyFault as fault:
        fault.places.insert(0, place)
        fault.message = InputError(fault.cause).at(_joined(fault.places)).message
        raise


class _KeyFault(InputError):
    """A wrong key, which gathers its place on the way out of the tables around it."""

    def __init__(self, cause: Message) -> None:
        super().__init__(cause)
        self.cause = cause
        self.places: list[Message | str] = []


def _conformed_table(table: dict[str, Any], models: Sequence[type[BaseModel]]) -> dict[str, Any]:
    fields: dict[str, list[Any]] = {}
    for model in models:
        for name, field in model.model_fields.items():
            fields.setdefault(field.alias or name, []).append(field.annotation)
    spellings = {_spelling(name): name for name in fields}
    is_open = any(model.model_config.get("extra") == "allow" for model in models)
    conformed: dict[str, Any] = {}
    for typed, value in table.items():
        key = typed if typed in fields else spellings.get(_spelling(typed), typed)
        if key not in fields and not is_open:
            unknown = Message("Unknown key “{key}”.", key=typed)
            raise _KeyFault(sentences(unknown, suggestion(typed, fields)))
        earlier = conformed.get(key)
        conformed[key] = _conformed(value, fields.get(key, []), key)
        if earlier is not None:
            raise _KeyFault(Message("The key “{key}” is given in two spellings.", key=key))
    return conformed


def _spelling(key: str) -> str:
    return key.casefold().replace("-", "_")


def _entry(key: str, item: object, index: int) -> Message:
    """Name an entry of a list by its id, or else by its position."""
    ids = item.items() if isinstance(item, dict) else ()
    name = next((str(value) for typed, value in ids if typed.casefold() == "id"), f"#{index + 1}")
    match key.removesuffix("s"):
        case "exercise":
            return Message("exercise {id}", id=name)
        case "question":
            return Message("question {id}", id=name)
        case "claim":
            return Message("claim {id}", id=name)
    return Message("{first} {rest}", first=key, rest=name)


def _joined(places: Sequence[Message | str]) -> Message | str:
    first, *rest = places
    return Message("{first}, {rest}", first=first, rest=_joined(rest)) if rest else first


def _first_fault(failure: ValidationError, table: dict[str, Any]) -> InputError:
    # Each member of a union reports; the one that got deepest is the one that was meant.
    faults = failure.errors()
    first = _route(faults[0]["loc"], table)
    fault = max(
        (fault for fault in faults if _route(fault["loc"], table)[: len(first)] == first),
        key=lambda fault: (len(_route(fault["loc"], table)), fault["type"] == "value_error"),
    )
    error = InputError(_cause(fault))
    places = _places(_route(fault["loc"], table), table)
    return error.at(_joined(places)) if places else error


def _route(location: Route, value: Any) -> Route:
    """Keep the steps of a Pydantic location that exist in the document."""
    route = []
    for step in location:
        if step in (range(len(value)) if isinstance(value, list) else ()) or (
            isinstance(value, dict) and step in value
        ):
            route.append(step)
            value = value[step]
    return tuple(route)


def _places(route: Route, value: Any) -> list[Message | str]:
    places: list[Message | str] = []
    key = ""
    for step in route:
        value = value[step]
        if isinstance(step, int):
            places[-1] = _entry(key, value, step)
        else:
            key = step
            places.append(step)
    return places


def _cause(fault: Mapping[str, Any]) -> Message:
    kind, context = fault["type"], fault.get("ctx", {})
    if isinstance(error := context.get("error"), InputError):
        return error.message
    match kind:
        case "missing":
            return Message("The key “{key}” is missing.", key=fault["loc"][-1])
        case "literal_error" | "enum":
            choices = context["expected"].replace(" or ", ", ").replace("'", "").split(", ")
            typed = str(fault["input"])
            return sentences(
                Message("“{typed}” is not allowed here.", typed=typed), suggestion(typed, choices)
            )
        case "greater_than":
            return Message("The value must be above {bound}.", bound=str(context["gt"]))
        case "greater_than_equal":
            return Message("The value must be at least {bound}.", bound=str(context["ge"]))
        case "less_than":
            return Message("The value must be below {bound}.", bound=str(context["lt"]))
        case "less_than_equal":
            return Message("The value must be at most {bound}.", bound=str(context["le"]))
        case "too_short" | "string_too_short":
            return Message("The length must be at least {bound}.", bound=context["min_length"])
        case "too_long" | "string_too_long":
            return Message("The length must be at most {bound}.", bound=context["max_length"])
    other = Message("The value cannot be used ({cause}).", cause=fault["msg"])
    return _EXPECTED.get(kind.partition("_")[0], other)
