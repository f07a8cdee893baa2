"""Dated calendars of the Bay's commercial rules."""

from api_schemas.advice.presets import Preset, PresetFleet
from api_schemas.harvest import Regulation, Sex, Shell

_TODAY = "chesapeake-2025"
_FLEETS = [
    PresetFleet(name="Maryland", catch_share=0.43),
    PresetFleet(name="Virginia", catch_share=0.52),
    PresetFleet(name="Potomac", catch_share=0.05),
]
_SOURCE = (
    "Seasons and size limits of Maryland DNR; seasons of the Virginia Marine Resources Commission "
    "(2025), with the 5 inches of the Code of Virginia 28.2-708 (second-hand); seasons and size "
    "limits of the Potomac River Fisheries Commission (2016). The Potomac's share, and Maryland's "
    "limits on Virginia's peelers, are assumptions. Check them against this year's rules."
)


def _rule(
    fleet: str, sex: Sex, shell: Shell, opens: str, closes: str, least_mm: float | None = None
) -> Regulation:
    """Hard females must be mature, and have no limit on size."""
    return Regulation(
        fleet=fleet,
        sex=sex,
        shell=shell,
        opens=opens,
        closes=closes,
        min_width_mm=least_mm,
        mature=None if least_mm else True,
    )


def _rising(fleet: str, sex: Sex, shell: Shell, opens: str, closes: str) -> list[Regulation]:
    """Maryland's size limits, which rise on 15 July."""
    early_mm, late_mm = (127, 133.3) if shell == "hard" else (82.5, 88.9)
    return [
        _rule(fleet, sex, shell, opens, "07-14", early_mm),
        _rule(fleet, sex, shell, "07-15", closes, late_mm),
    ]


def maryland(males_close: str, females_close: str) -> list[Regulation]:
    return [
        *_rising("Maryland", "male", "hard", "04-01", males_close),
        *_rising("Maryland", "male", "peeler", "04-01", males_close),
        *_rising("Maryland", "female", "peeler", "04-01", females_close),
        _rule("Maryland", "female", "hard", "04-01", females_close),
    ]


def virginia(closes: str) -> list[Regulation]:
    return [
        _rule("Virginia", "male", "hard", "03-17", closes, 127),
        *_rising("Virginia", "male", "peeler", "03-17", closes),
        *_rising("Virginia", "female", "peeler", "03-17", closes),
        _rule("Virginia", "female", "hard", "03-17", closes),
    ]


POTOMAC = [
    _rule("Potomac", "male", "hard", "04-01", "12-10", 133.3),
    _rule("Potomac", "male", "peeler", "05-01", "10-30", 88.9),
    _rule("Potomac", "female", "peeler", "05-01", "10-30", 88.9),
    _rule("Potomac", "female", "hard", "04-01", "12-10"),
]
DREDGE = [_rule("dredge", "female", "hard", "12-01", "02-28")]

PRESETS = [
    Preset(
        name=_TODAY,
        description="Maryland from 1 April to 15 December, and to 30 November for females; "
        "Virginia from 17 March to 16 December, with no winter dredging; the Potomac from 1 April "
        "to 10 December.",
        date="2025",
        source=_SOURCE,
        fleets=_FLEETS,
        rules=[*maryland("12-15", "11-30"), *virginia("12-16"), *POTOMAC],
    ),
    Preset(
        name="maryland-2023",
        description=f"As {_TODAY}, but Maryland's season for males ends on 30 November, "
        "as it did in 2022 and 2023.",
        date="2023",
        source=_SOURCE,
        fleets=_FLEETS,
        rules=[*maryland("11-30", "11-30"), *virginia("12-16"), *POTOMAC],
    ),
]
