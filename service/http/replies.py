"""Replies whose bytes are ready made."""

import functools
import gzip
import io
import re

from fastapi import Request, Response
from fastapi.responses import StreamingResponse

_GZIP_ACCEPTED = re.compile(r"\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))", re.IGNORECASE)


class CsvResponse(Response):
    media_type = "text/csv"


class SvgResponse(Response):
    media_type = "image/svg+xml"


class PngResponse(Response):
    media_type = "image/png"


class WorkbookResponse(Response):
    media_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def is_unchanged(request: Request, etag: str) -> bool:
    """Whether the caller has this version already."""
    known = request.headers.get("if-none-match", "")
    return etag.removeprefix("W/") in known or "*" in known.split(", ")


def gzipped_json(request: Request, stored: bytes, headers: dict[str, str]) -> Response:
    """The bytes as they are, or unpacked bit by bit for a client that cannot unpack them."""
    headers = headers | {"Vary": "Accept-Encoding"}
    if _GZIP_ACCEPTED.search(request.headers.get("accept-encoding", "")):
        return Response(stored, 200, headers | {"Content-Encoding": "gzip"}, "application/json")
    read = functools.partial(gzip.GzipFile(fileobj=io.BytesIO(stored)).read, 1 << 20)
    return StreamingResponse(iter(read, b""), 200, headers, "application/json")
