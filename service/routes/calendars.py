"""An option's calendar, before any job is run."""

from fastapi import APIRouter, Request

from api_schemas.advice.calendars import CalendarRequest, OptionCalendar
from bluecrab.advice.outlook.open_spells import option_calendar
from bluecrab.execution.validation import validate
from service.context import Service
from service.http.parsing import parse_json, refuse_deep_json
from service.http.spool import Spool
from service.offload import LARGE_BYTES

router = APIRouter()


# The body is received within the service's limits, so `service.http.openapi` describes this route.
@router.post("/calendars", include_in_schema=False)
async def post_calendars(request: Request, service: Service) -> OptionCalendar:
    async with service.bodies.receive(request, is_file=False) as body:
        lane = service.lanes.large_inputs if body.size > LARGE_BYTES else service.lanes.quick
        return await lane.run(request, _calendar, body, service.settings.max_nesting)


def _calendar(body: Spool, max_nesting: int) -> OptionCalendar:
    refuse_deep_json(text := body.read(), max_nesting)
    return option_calendar(validate(CalendarRequest, parse_json(text)))
