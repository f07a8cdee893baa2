"""A client for the bluecrab service. The names in `__all__` are public, and no others."""

from bluecrab_client._client import Client, Dataset, Job
from bluecrab_client._result import Chart, Result
from bluecrab_client.errors import (
    AccessDenied,
    BluecrabError,
    InvalidRequest,
    JobCancelled,
    JobFailed,
    NotFound,
    ServiceError,
    Unavailable,
    Unreachable,
    WaitTimeout,
)

__all__ = [
    "AccessDenied",
    "BluecrabError",
    "Chart",
    "Client",
    "Dataset",
    "InvalidRequest",
    "Job",
    "JobCancelled",
    "JobFailed",
    "NotFound",
    "Result",
    "ServiceError",
    "Unavailable",
    "Unreachable",
    "WaitTimeout",
]
