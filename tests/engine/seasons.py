"""Small stocks and seasons for the engine's tests."""

import calendar
import itertools

import numpy as np

from api_schemas.biology import Biology
from api_schemas.studies.first_crabs import FirstCrabs
from bluecrab.engine.draws import replicate_key
from bluecrab.engine.season import Harvest, Season
from bluecrab.engine.stock import FirstStock

KEY = replicate_key(7, 0)


def days_in(year):
    return 365 + calendar.isleap(year)


def season(biology=None, *, year=2025, temperature_c=None, **more):
    day = np.arange(days_in(year))
    if temperature_c is None:
        temperature_c = 15 - 12 * np.cos(2 * np.pi * (day - 30) / 365)
    return Season(year, temperature_c + 0.0 * day, biology or Biology(), **more)


def every_kind_of_harvest(year):
    day = np.arange(days_in(year))
    limits = itertools.cycle([{"min_width_mm": 90}, {"mature": True}, {"max_width_mm": 120}, {}])
    kinds = itertools.product(["hard", "soft", "peeler"], ["male", "female"])
    return [
        Harvest(
            index % 2,
            sex,
            shell,
            (0.002 if shell == "hard" else 0.02) * (day > 40 * index),
            **limit,
        )
        for index, ((shell, sex), limit) in enumerate(zip(kinds, limits, strict=False))
    ]


def first_stock(males, females, biology=None, key=KEY):
    return FirstStock(males, females, FirstCrabs(), biology or Biology())(key)
