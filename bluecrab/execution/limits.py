"""The largest job that will be accepted."""

from pydantic import BaseModel, Field

from bluecrab.errors import InvalidRequest, field_error
from bluecrab.execution.model import Size


class Limits(BaseModel):
    """Each field limits the `Size` field of the same name, and is also a setting."""

    max_crabs: int = Field(default=1_200_000, gt=0)
    max_years: int = Field(default=100, gt=0)
    max_replicates: int = Field(default=100_000, gt=0)
    max_scenarios: int = Field(default=100, gt=0)
    max_result_rows: int = Field(default=500_000, gt=0)
    max_work: int = Field(default=20_000_000_000, gt=0)
    max_piece_work: int = Field(default=30_000_000, gt=0)
    max_piece_memory_mb: int = Field(default=180, gt=0)

    def enforce(self, size: Size) -> None:
        errors = []
        for setting in Limits.model_fields:
            name, most = setting.removeprefix("max_"), getattr(self, setting)
            if (asked := getattr(size, name)) > most:
                allowed = f"at most {most:,}, the limit set by BLUECRAB_{setting.upper()}"
                errors.append(field_error(name, round(asked), allowed + _ADVICE.get(name, "")))
        if errors:
            raise InvalidRequest(errors)


_ADVICE = {
    "crabs": " (males and females together)",
    "result_rows": " (ask for fewer or shorter tables)",
    "work": " (in crab-years: about crabs × years × replicates × scenarios)",
    "piece_work": " (one step of this job would hold a worker too long: join some of its places, "
    "fleets, dates or sources, give fewer rows or columns, or ask for fewer crabs, years, "
    "replicates or options)",
    "piece_memory_mb": " (this fit would take too much memory: join size classes, months or "
    "fleets, leave out early years, or ask for fewer draws)",
}
