"""One cell as a number, a date or a label. Each function raises ValueError if it is not one."""

import math
from datetime import date

from bluecrab.readers import cells
from bluecrab.readers.sexes import sex_named, sex_with_stage


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and cells.is_blank(cell.strip()))


def is_year(cell: object) -> bool:
    return str(cell).isdecimal() and len(str(cell)) == 4


def as_number(cell: object) -> float:
    number = cell if type(cell) is float else float(str(cell))  # as text, true is not 1
    if not math.isfinite(number):
        raise ValueError(cell)
    return number


def as_date(cell: object) -> date:
    day = date.fromisoformat(str(cell).strip()[:10])
    if not 1800 <= day.year <= 2200:
        raise ValueError(cell)
    return day


def as_label(cell: object) -> str:
    """Site 1 and site 1.0 are one site."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return str(cell).strip()


def as_sex(cell: object, codes: dict[str, str]) -> str:
    """Empty where the sex is given as unknown."""
    if (sex := sex_named(str(cell), codes)) is None and not (sex := sex_with_stage(str(cell))):
        raise ValueError(cell)
    return sex
