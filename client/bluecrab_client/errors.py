"""
BluecrabError
├── Unreachable          no answer came, even after retries
├── WaitTimeout          the job is still going
└── ServiceError         the service said no, and this is its message
    ├── InvalidRequest   413, 422
    ├── AccessDenied     401, 403
    ├── NotFound         404
    ├── Unavailable      429, 502 to 504, even after retries
    ├── JobFailed
    └── JobCancelled
"""

from typing import Any

import httpx


class BluecrabError(Exception):
    pass


class Unreachable(BluecrabError):
    pass


class WaitTimeout(BluecrabError):
    def __init__(self, message: str, job_id: str = "") -> None:
        super().__init__(message)
        self.job_id = job_id


class ServiceError(BluecrabError):
    """`errors` has the `field`, `value` and what is `allowed` of each fault.

    For a file that was refused, `choices` has the `options` that would each settle it.
    """

    def __init__(
        self, message: str, status: int = 0, problem: dict[str, Any] | None = None
    ) -> None:
        super().__init__(message)
        self.status = status
        self.type: str | None = (problem or {}).get("type")
        self.errors: list[dict[str, Any]] = (problem or {}).get("errors", [])
        self.choices: list[dict[str, Any]] = (problem or {}).get("choices", [])


class InvalidRequest(ServiceError):
    pass


class AccessDenied(ServiceError):
    pass


class NotFound(ServiceError):
    pass


class Unavailable(ServiceError):
    pass


class JobFailed(ServiceError):
    pass


class JobCancelled(ServiceError):
    pass


_BY_TYPE = {"job-failed": JobFailed, "job-cancelled": JobCancelled}
_BY_STATUS: dict[int, type[ServiceError]] = {
    **dict.fromkeys((401, 403), AccessDenied),
    404: NotFound,
    **dict.fromkeys((413, 422), InvalidRequest),
    **dict.fromkeys((429, 502, 503, 504), Unavailable),
}


def error_from(reply: httpx.Response) -> ServiceError:
    """A proxy's reply may not be a problem document."""
    is_problem = reply.headers.get("content-type", "").startswith("application/problem+json")
    problem = reply.json() if is_problem else {}
    kind = _BY_TYPE.get(problem.get("type", "")) or _BY_STATUS.get(reply.status_code, ServiceError)
    message = (
        problem.get("detail") or f"{reply.url} gave {reply.status_code} {reply.reason_phrase}."
    )
    return kind(message, reply.status_code, problem)
