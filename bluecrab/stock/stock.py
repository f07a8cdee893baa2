"""The Bay's crabs on one day: how they are held, how juveniles enter, and how they are counted."""

from typing import cast

import numpy as np
from scipy.special import ndtr

from bluecrab.arrays import Floats
from bluecrab.stock.grid import (
    CLASSES,
    EDGES_MM,
    FIRST_ADULT_CLASS,
    GROUPS,
    IMMATURE_FEMALES,
    IS_ADULT,
    MALES,
    MATURE_FEMALES,
    PLACES,
    STAGES,
    WIDTHS_MM,
)
from bluecrab.stock.life import Life

# Millions of crabs, as [run, place, group, stage, class]. Mature females are all in stage 0.
Stock = Floats

# The survey's three counts. An adult is any crab of 60 mm or more, mature or not.
JUVENILES, ADULT_MALES, ADULT_FEMALES = range(3)


def empty(runs: int) -> Stock:
    return np.zeros((runs, len(PLACES), GROUPS, STAGES, CLASSES))


def in_single_precision(stock: Stock) -> Stock:
    """A stock whose years take about half as long, and are right to 1 part in 10,000."""
    return cast(Stock, stock.astype(np.float32))


def add_juveniles(stock: Stock, life: Life, millions: Floats | float) -> Stock:
    """Add January's juveniles to `stock`, in place, and return it.

    Their widths are lognormal, under 60 mm. Winter finds them at any stage between two molts.
    """
    constants = life.constants
    log_edges = np.log(EDGES_MM[1 : FIRST_ADULT_CLASS + 1])
    below = ndtr((log_edges - constants.juvenile_width_log_mean) / constants.juvenile_width_log_sd)
    widths = np.diff(below, prepend=0) / below[-1] / STAGES
    sexes = np.array([1 - constants.juvenile_female_share, constants.juvenile_female_share])
    places = life.parameters.settlement * np.reshape(millions, (-1, 1))
    new = places[:, :, None, None, None] * (sexes[:, None, None] * widths)
    stock[:, :, :MATURE_FEMALES, :, :FIRST_ADULT_CLASS] += new
    return stock


def census(stock: Stock) -> Floats:
    """[run, count]: the true millions of juveniles, adult males and adult females."""
    by_width = np.einsum("rpgsk->rgk", stock).astype(float)
    adults = by_width[:, :, FIRST_ADULT_CLASS:].sum(axis=2)
    young = by_width[:, :, :FIRST_ADULT_CLASS].sum(axis=(1, 2))
    return np.stack([young, adults[:, MALES], adults[:, IMMATURE_FEMALES:].sum(axis=1)], axis=1)


def mature_female_width_mm(stock: Stock) -> Floats:
    """[run]: their mean."""
    by_width = stock[:, :, MATURE_FEMALES:].sum(axis=(1, 2, 3))
    return np.asarray((by_width * WIDTHS_MM).sum(axis=1) / np.maximum(by_width.sum(axis=1), 1e-300))


def with_adults(like: Stock, males: Floats | float, females: Floats | float) -> Stock:
    """Only adults: so many millions of each sex, with the make-up of the adults in `like`."""
    held = np.maximum(census(like), 1e-300)
    factors = np.empty((len(like), GROUPS))
    factors[:, MALES] = males / held[:, ADULT_MALES]
    factors[:, IMMATURE_FEMALES:] = (females / held[:, ADULT_FEMALES])[:, None]
    return like * (factors[:, None, :, None, None] * IS_ADULT)
