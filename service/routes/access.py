"""What the caller's key allows."""

from fastapi import APIRouter, Request

from api_schemas.service.access import Caller
from service.context import Service
from service.http.access import Team

router = APIRouter(tags=["access"])


@router.get("/access")
async def get_access(request: Request, service: Service, team: Team) -> Caller:
    """The team of the caller's key, and whether the key may only read."""
    needs_key = await service.glance(lambda store: store.keys.required())
    return Caller(team=team, read_only=request.scope["read_only"], needs_key=needs_key)
