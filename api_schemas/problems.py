"""How an error is reported: RFC 9457 problem documents."""

from typing import Any

from pydantic import BaseModel, Field

from api_schemas.base import column
from api_schemas.datasets import Choice, FileColumn, Question, RoleOffered


class FieldError(BaseModel):
    field: str = column("Where the fault is, such as scenarios[0].male_effort.")
    value: Any = column("The value that was given for the field, cut short if it is long.")
    allowed: str = column("What would be accepted for the field.")
    message: str = column("The field, its value and what is allowed, as one sentence.")


class Problem(BaseModel):
    """The body of every error, sent as application/problem+json."""

    type: str = column("A name for programs to test, such as invalid-request or job-failed.")
    title: str = column("The type of the problem, in words.")
    status: int = column("The HTTP status code of the reply.")
    detail: str = column("What went wrong this time, and what to do about it.")
    errors: list[FieldError] = column("Each field that is at fault, if any is.")
    question: Question | None = Field(
        default=None, description="For an unreadable file: the one thing to ask, if there is one."
    )
    choices: list[Choice] = Field(
        default=[], description="For an unreadable file: the options that would each settle it."
    )
    file_columns: list[FileColumn] = Field(
        default=[], description="For an unreadable file: its columns, with their roles so far."
    )
    roles: list[RoleOffered] = Field(
        default=[], description="For an unreadable file: the roles that `columns` can give."
    )
