"""The dashboard's files. They need no key: all that they show comes from the API."""

import json
import zlib
from pathlib import Path

from fastapi import APIRouter, HTTPException, Request
from fastapi.responses import FileResponse, Response

from bluecrab.export import plain_names
from service.http.replies import is_unchanged

router = APIRouter(include_in_schema=False)

_FOLDER = Path(__file__).parents[1] / "dashboard"
# Named here, since some systems' own tables call JavaScript plain text.
_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_ASSETS = {
    file.relative_to(_FOLDER).as_posix(): file
    for file in _FOLDER.rglob("*")
    if file.suffix in _TYPES
}
_VOCABULARY = "".join(
    f"export const {table} = {json.dumps(getattr(plain_names, table))};\n"
    for table in ("CHOICES", "COUNTED_UNITS", "NAMES", "OF_NAMES", "PHRASES", "SAYINGS", "UNITS")
)
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'"
)


@router.get("/")
async def get_dashboard() -> FileResponse:
    return FileResponse(_FOLDER / "index.html", headers={"Content-Security-Policy": _POLICY})


@router.get("/dashboard/vocabulary.js")
async def get_dashboard_vocabulary() -> Response:
    return Response(_VOCABULARY, media_type=_TYPES[".js"])


@router.get("/dashboard/{name:path}")
async def get_dashboard_asset(name: str, request: Request) -> Response:
    if name not in _ASSETS:
        raise HTTPException(404)
    content = _ASSETS[name].read_bytes()
    headers = {"ETag": f'"{zlib.crc32(content):08x}"'}
    if is_unchanged(request, headers["ETag"]):
        return Response(None, 304, headers)
    return Response(content, headers=headers, media_type=_TYPES[_ASSETS[name].suffix])
