"""What every request and result is made of."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import Annotated, Any, NoReturn, TypeVar, cast, dataclass_transform, get_args

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    StringConstraints,
    model_validator,
)
from pydantic.dataclasses import dataclass
from pydantic_core import CoreSchema, PydanticCustomError

MAX_SEED = 2**53 - 1  # the largest integer that JavaScript holds exactly

Name = Annotated[
    str,
    StringConstraints(min_length=1, max_length=200, pattern=r"^[^\x00-\x1f\x7f]*$"),
    Field(json_schema_extra={"x-allowed": "text of 1 to 200 characters, on one line"}),
]

T = TypeVar("T")

_MOST_UNKNOWN_FIELDS = 20
_MOST_NAMED_FIELDS = 1000  # where a stock's own places, fleets or surveys give fields their names


def parameter(
    default: Any,
    description: str,
    *,
    unit: str | None = None,
    source: str | None = None,
    **bounds: Any,
) -> Any:
    """A field of a request. A default of `...` makes it required."""
    notes = {"x-unit": unit, "x-source": source}
    return Field(
        default,
        description=description,
        json_schema_extra={key: note for key, note in notes.items() if note},
        **bounds,
    )


def column(description: str, *, unit: str | None = None) -> Any:
    """A column of a table, or a single value of a result."""
    notes: dict[str, Any] | None = {"x-unit": unit} if unit else None
    # Without kw_only, a row's schema would list its described columns ahead of its bare ones.
    return Field(description=description, json_schema_extra=notes, kw_only=True)


def refuse(field: str, value: object, allowed: str) -> NoReturn:
    """Refuse `field`, from a validator of the schema that holds it.

    `allowed` completes the sentence "It must be ...".
    """
    raise PydanticCustomError(
        "refused", "{field} is not allowed", {"field": field, "value": value, "allowed": allowed}
    )


def refuse_repeats(field: str, names: Iterable[object]) -> None:
    """Refuse a list in which two entries could not be told apart in a table."""
    for name, count in Counter(names).items():
        if count > 1:
            refuse(field, name, f"used once, not {count} times")


def stopping_at_first_fault(part: Any, *, stop: bool = True) -> Any:
    """A copy of pydantic's core schema, whose lists and dicts stop at their first bad item or not.

    Describing every fault of a long list takes hundreds of times the list's own memory.
    """
    if isinstance(part, list | tuple):
        return type(part)(stopping_at_first_fault(each, stop=stop) for each in part)
    if not isinstance(part, dict):
        return part
    is_schema = isinstance(part.get("type"), str)
    kept = ("default", "expected", "metadata", "serialization") if is_schema else ()
    copy = {
        key: value if key in kept else stopping_at_first_fault(value, stop=stop)
        for key, value in part.items()
    }
    return copy | {"fail_fast": stop} if part.get("type") in ("list", "dict") else copy


class Schema(BaseModel):
    """A request, or a part of one."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        schema = handler(source)
        described = cast(dict[str, Any], handler.resolve_ref_schema(schema))
        described.update(stopping_at_first_fault(described))
        return schema

    @model_validator(mode="before")
    @classmethod
    def _few_unknown_fields(cls, given: Any) -> Any:
        """A few are enough to refuse it for, and each costs memory to describe."""
        if not isinstance(given, dict) or len(given) <= _MOST_UNKNOWN_FIELDS:
            return given
        if cls.model_config.get("extra") == "allow":
            if len(given) > _MOST_NAMED_FIELDS:
                refuse("", given, f"an object of at most {_MOST_NAMED_FIELDS} fields")
            return given
        known = set(cls.model_fields)
        unknown = islice((name for name in given if name not in known), _MOST_UNKNOWN_FIELDS)
        kept = known.union(unknown)
        return {name: value for name, value in given.items() if name in kept}

    @model_validator(mode="before")
    @classmethod
    def _true_is_not_one(cls, given: Any) -> Any:
        if isinstance(given, dict):
            for name, value in given.items():
                if isinstance(value, bool) and name in cls.model_fields:
                    annotation = cls.model_fields[name].annotation
                    types = {annotation, *get_args(annotation)}
                    if bool not in types and types & {int, float}:
                        refuse(name, value, "a number")
        return given


class Request(Schema):
    """The body of a job."""

    seed: int | None = parameter(
        None,
        "The seed of the random draws: a request with the same seed gives the same tables. Left "
        "out, one is chosen and recorded in the result. A model that draws nothing at random "
        "ignores it.",
        ge=0,
        le=MAX_SEED,
    )


@dataclass_transform(kw_only_default=True, frozen_default=True, field_specifiers=(column,))
def row(cls: type[T]) -> type[T]:
    """Declare a flat row of a table. It takes a quarter of the memory of a `BaseModel`."""
    config = ConfigDict(
        extra="forbid", allow_inf_nan=False, serialize_by_alias=True, validate_by_name=True
    )
    return cast(type[T], dataclass(frozen=True, slots=True, kw_only=True, config=config)(cls))


class FileUsed(BaseModel):
    """A file that a result rests on."""

    dataset: str = column("The id of the dataset that was read from the file.")
    kind: str = column("The kind of data that the file holds.")
    name: str | None = column("The file's name, or null if it was uploaded without one.")


class Provenance(BaseModel):
    """All that is needed to get the same tables again."""

    model: str = column("The name of the model that ran.")
    request: dict[str, Any] = column("The request, with all defaults filled in.")
    seed: int = column("The seed of every random draw.")
    datasets: list[str] = column("The ids of the datasets that the request names.")
    files: list[FileUsed] = Field(
        [], description="The file behind each dataset. The oldest results have no such list."
    )
    engine_version: str = column(
        "The version of the models' calculations. Under one version, the same request gives the "
        "same tables."
    )


class Result(BaseModel):
    """Single values, and tables: lists of `row`s. What is undefined is null, never NaN."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    answer: str = column("The main finding, in a sentence or two.")
    assumptions: list[str] = column("What the answer takes for granted, and what it cannot tell.")
    warnings: list[str] = column("What a reader of this particular run should know.")
    provenance: Provenance = column(
        "The model, request, seed and version that are needed to get these tables again."
    )
