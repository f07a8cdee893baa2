"""Dated calendars of the Bay's commercial rules."""

from api_schemas.advice.presets import DEFAULT_PRESET, Preset, PresetFleet
from api_schemas.harvest import Regulation, Sex, Shell

_FLEETS = [
    PresetFleet(name="Maryland", catch_share=0.43),
    PresetFleet(name="Virginia", catch_share=0.52),
    PresetFleet(name="Potomac", catch_share=0.05),
]
_SOURCE = (
    "Seasons and size limits of Maryland DNR; seasons of the Virginia Marine Resources Commission "
    "(2025) and the Potomac River Fisheries Commission (2016). The Potomac's share, and Maryland's "
    "size limits in the other two, are assumptions. Check them against this year's rules."
)


def _rules(fleet: str, opens: str, males_close: str, females_close: str) -> list[Regulation]:
    """Maryland's size limits, which rise on 15 July. Hard females must be mature."""
    rising: list[tuple[Sex, Shell, str, float, float]] = [
        ("male", "hard", males_close, 127, 133.3),
        ("male", "peeler", males_close, 82.5, 88.9),
        ("female", "peeler", females_close, 82.5, 88.9),
    ]
    limited = [
        Regulation(fleet=fleet, sex=sex, shell=shell, opens=first, closes=last, min_width_mm=least)
        for sex, shell, closes, early_mm, late_mm in rising
        for first, last, least in ((opens, "07-14", early_mm), ("07-15", closes, late_mm))
    ]
    mature = Regulation(
        fleet=fleet, sex="female", shell="hard", opens=opens, closes=females_close, mature=True
    )
    return [*limited, mature]


_OTHERS = [
    *_rules("Virginia", "03-17", "12-16", "12-16"),
    *_rules("Potomac", "04-01", "12-10", "12-10"),
]

PRESETS = [
    Preset(
        name=DEFAULT_PRESET,
        description="Maryland from 1 April to 15 December, and to 30 November for females; "
        "Virginia from 17 March to 16 December, with no winter dredging; the Potomac from 1 April "
        "to 10 December.",
        date="2025",
        source=_SOURCE,
        fleets=_FLEETS,
        rules=[*_rules("Maryland", "04-01", "12-15", "11-30"), *_OTHERS],
    ),
    Preset(
        name="maryland-2023",
        description=f"As {DEFAULT_PRESET}, but Maryland's season for males ends on 30 November, "
        "as it did in 2022 and 2023.",
        date="2023",
        source=_SOURCE,
        fleets=_FLEETS,
        rules=[*_rules("Maryland", "04-01", "11-30", "11-30"), *_OTHERS],
    ),
]
