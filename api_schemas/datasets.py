"""Uploaded files: how a request names one, and how one was read."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import BaseModel, Field, StringConstraints

from api_schemas.base import Name, Schema, column, parameter

DatasetKind = Literal["temperature", "wind", "survey", "table", "landings", "trips", "fit"]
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
    year: int | None = parameter(
        None, "The year that landings belong to, where the file does not name it.", ge=1800, le=2200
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
