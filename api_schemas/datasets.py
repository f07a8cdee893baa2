"""Uploaded files: how a request names one, and how one was read."""

import json
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BaseModel, Field, StringConstraints, field_validator

from api_schemas.base import Name, Schema, column, parameter

DatasetKind = Literal[
    "temperature", "wind", "survey", "table", "landings", "trips", "fit", "observations"
]
Measure = Literal[
    "index", "weight_index", "count_millions", "catch_lb", "catch_millions", "effort", "size_share"
]
DatasetId = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9_-]{1,64}$")]
Cell = int | float | str | None


class DatasetSource(Schema):
    """A part of a request that may name a dataset. Subclasses add ways to give values in place."""

    kind: ClassVar[DatasetKind]

    dataset: DatasetId | None = parameter(None, "The id of an uploaded dataset.")

    @classmethod
    def __get_pydantic_json_schema__(cls, core_schema: Any, handler: Any) -> Any:
        schema = handler.resolve_ref_schema(handler(core_schema))
        schema["properties"]["dataset"]["x-dataset-kind"] = cls.kind
        return schema


class ReadOptions(Schema):
    """Settles what a file leaves open."""

    columns: str | None = parameter(
        None,
        "Gives any column a role, or `none`, as in `Landed=date,Quota=none` or as a JSON object. A "
        "column is named by its header or its number. The reply lists the roles of each kind.",
        max_length=20_000,
    )
    sheet: Name | None = parameter(None, "The sheet of a workbook to read.")
    time_column: Name | None = parameter(None, "The column that holds the date or time.")
    value_column: Name | None = parameter(
        None,
        "The column that holds the temperatures, wind speeds or catches, or that `unit` is for.",
    )
    direction_column: Name | None = parameter(None, "The column that holds wind directions.")
    station: Name | None = parameter(None, "The station to read, where a file has several.")
    unit: Name | None = parameter(
        None,
        "The unit of the values, such as C, F, K, m/s, knots, mph, cm, in, percent, thousand lb or "
        "bushels.",
    )
    date_order: Name | None = parameter(
        None, "The order of month, day and year in a date such as 01/02/03: mdy, dmy or ymd."
    )
    decimal_mark: Name | None = parameter(
        None, "How to read 1,234 and 1.234: the decimal mark is a point or a comma."
    )
    timezone: Name | None = parameter(
        None,
        "The zone whose clock divides the days, such as America/New_York. Times that name no zone "
        "are taken to be in it.",
    )
    fleet: Name | None = parameter(
        None, "The fleet that landings or trips belong to, where the file does not name it."
    )
    year: Annotated[int, Field(ge=1800, le=2200)] | Literal["any"] | None = parameter(
        None,
        "The year that landings or observations belong to, where the file does not name it. With "
        "`any`, such landings are of whichever season an outlook asks about.",
    )
    bushel_lb: float | None = parameter(
        None,
        "The weight of a bushel, for landings given in bushels. Left out, 40 lb is assumed.",
        unit="lb",
        ge=1,
        le=200,
    )
    sex_codes: Name | None = parameter(
        None, "What the codes in a column of sexes mean, such as `1=male,2=female,3=unknown`."
    )
    species: Name | None = parameter(
        None,
        "What a file of several species calls the blue crab, as `700`, or `700;701`.",
    )
    source: Name | None = parameter(
        None, "The survey or fleet that observations are from, where the file does not name it."
    )
    measure: Measure | None = parameter(
        None, "What the values of observations are, where the file does not say."
    )
    month: int | None = parameter(
        None, "The first month of observations, where the file does not give it.", ge=1, le=12
    )
    months: int | None = parameter(
        None,
        "How many months each observation covers, where the file does not say.",
        unit="months",
        ge=1,
        le=12,
    )
    classes: Literal["lower", "middle", "upper"] | None = parameter(
        None,
        "Where observations name each size class by one width: whether that is its lower edge, its "
        "middle or its upper edge.",
    )

    @field_validator("columns", mode="before")
    @classmethod
    def _as_text(cls, given: object) -> object:
        """A query holds only text, but a request file or a program may give a mapping."""
        if not isinstance(given, Mapping):
            return given
        return json.dumps({str(name): role for name, role in given.items()}, default=str)


class ColumnUsed(BaseModel):
    name: str = column("The name of the column in the dataset.")
    source: str = column(
        "The column or columns of the file that the dataset's column was taken from."
    )
    unit: str | None = column(
        "The unit that the file's values were read in, or for times the date order and zone."
    )


class RowsDropped(BaseModel):
    reason: str = column("Why these rows of the file were left out.")
    count: int = column("The number of rows left out for this reason.")
    lines: list[int] = column("The line numbers of the first few rows left out for this reason.")


class FileColumn(BaseModel):
    name: str = column(
        "What the option `columns` calls it: its header, or its number if the header would not do."
    )
    header: str = column("The column's header, as the file has it.")
    role: str | None = column("The role that the column was given, or null if it has none.")
    first_cells: list[str] = Field(
        default=[], description="The column's first few cells, cut short."
    )


class RoleOffered(BaseModel):
    name: str = column("What the option `columns` calls the role.")
    holds: str = column("What a column with this role holds.")
    takes_several: bool = column("Whether more than one column may have the role.")


class Choice(BaseModel):
    label: str = column("The choice in a few words, as a button might show it.")
    options: dict[str, str] = column(
        "The options to send with the file again, in place of any of the same names."
    )


class Question(BaseModel):
    text: str = column("The question, in words for whoever sent the file.")
    option: str = column("The option of the upload that answers it.")


class HowRead(BaseModel):
    """Every choice that was made in reading a file."""

    layout: str = column("The kind of file that the upload was recognised as.")
    columns: list[ColumnUsed] = column(
        "Each column of the dataset, and where in the file it came from."
    )
    dropped: list[RowsDropped] = column(
        "The rows of the file that were left out, grouped by reason."
    )
    unused: list[str] = Field(
        default=[], description="The headers of the file's columns that were not used."
    )
    file_columns: list[FileColumn] = Field(
        default=[], description="Every column of the file, with its role."
    )
    roles: list[RoleOffered] = Field(
        default=[], description="The roles that the option `columns` can give in this kind of file."
    )
