"""One line for each event, on standard error, with the ids that tie it to a request and a job.

Fields come from `extra={...}` on a call to any standard logger, and from `log_context`.
"""

import json
import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime

from bluecrab.settings import Settings

_context: ContextVar[Mapping[str, object]] = ContextVar("log_context")
_NOT_FIELDS = {*vars(logging.makeLogRecord({})), "message", "asctime", "color_message", "data"}


def configure_logging(settings: Settings) -> None:
    """Send all loggers that have no handlers of their own through ours."""
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter(as_json=settings.log_format == "json"))
    logging.basicConfig(level=settings.log_level.upper(), handlers=[handler], force=True)
    for chatty in ("alembic", "celery", "httpx", "kombu", "numba"):
        logging.getLogger(chatty).setLevel(logging.WARNING)
    logging.captureWarnings(True)


@contextmanager
def log_context(**fields: object) -> Iterator[None]:
    """Add fields, such as `request_id` and `job_id`, to each line logged inside."""
    token = _context.set({**_context.get({}), **fields})
    try:
        yield
    finally:
        _context.reset(token)


class _Formatter(logging.Formatter):
    def __init__(self, as_json: bool) -> None:
        super().__init__()
        self._as_json = as_json

    def format(self, record: logging.LogRecord) -> str:
        time = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        level, message = record.levelname.lower(), record.getMessage()
        extra = {name: value for name, value in vars(record).items() if name not in _NOT_FIELDS}
        fields = {**_context.get({}), **extra}
        trace = self.formatException(record.exc_info) if record.exc_info else ""
        if self._as_json:
            line = {"time": time, "level": level, "logger": record.name, "message": message}
            fields |= {"pid": record.process} | ({"exception": trace} if trace else {})
            return json.dumps(line | fields, default=str)
        # Quoted, so that a user's text cannot pass for a line of its own.
        pairs = [f"{name}={json.dumps(value, default=str)}" for name, value in fields.items()]
        words = " ".join([time, level, message.replace("\n", "\\n"), *pairs])
        return f"{words}\n{trace}".rstrip()
