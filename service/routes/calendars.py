"""An option's calendar, before any job is run."""

from fastapi import APIRouter, Request

from api_schemas.calendars import CalendarRequest, OptionCalendar
from bluecrab.inputs.validation import validate
from bluecrab.models.outlook.open_spells import option_calendar
from service.context import Service
from service.offload import LARGE_BYTES
from service.parsing import parse_json, refuse_deep_json
from service.spool import Spool

router = APIRouter()


# The body is received within the service's limits, so `service.openapi` describes this route.
@router.post("/calendars", include_in_schema=False)
async def post_calendars(request: Request, service: Service) -> OptionCalendar:
    async with service.bodies.receive(request, is_file=False) as body:
        lane = service.lanes.large_inputs if body.size > LARGE_BYTES else service.lanes.quick
        return await lane.run(request, _calendar, body, service.settings.max_nesting)


def _calendar(body: Spool, max_nesting: int) -> OptionCalendar:
    refuse_deep_json(text := body.read(), max_nesting)
    return option_calendar(validate(CalendarRequest, parse_json(text)))
