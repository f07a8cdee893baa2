"""Reads the service's refusals."""

from api_schemas.problems import Problem


def problem(reply, status):
    """The reply's problem document, which must be well formed and have this status."""
    assert (reply.status_code, reply.headers["content-type"]) == (
        status,
        "application/problem+json",
    ), reply.text
    document = Problem.model_validate_json(reply.content)
    assert document.status == status
    return document
