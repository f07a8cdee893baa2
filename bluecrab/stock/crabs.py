"""A stock's crabs on one day: how they are held, how recruits enter, and how they are counted."""

from typing import cast

import numpy as np
from scipy.special import ndtr

from bluecrab.arrays import Floats
from bluecrab.stock.grid import (
    CLASSES,
    EDGES_MM,
    FIRST_ADULT_CLASS,
    GROUPS,
    IS_ADULT,
    MALES,
    MATURE_FEMALES,
    STAGES,
    WIDTHS_MM,
    share_at_least,
)
from bluecrab.stock.life import Life
from bluecrab.stock.parameters import Constants

# Millions of crabs, as [run, place, group, stage, class]. Mature females are all in stage 0.
Crabs = Floats

JUVENILES, ADULT_MALES, ADULT_FEMALES = range(3)  # the three counts of a winter


def empty(life: Life) -> Crabs:
    return np.zeros((len(life), life.constants.places, GROUPS, STAGES, CLASSES))


def in_single_precision(crabs: Crabs) -> Crabs:
    """Crabs whose years take about half as long, and are right to 1 part in 10,000."""
    return cast(Crabs, crabs.astype(np.float32))


def recruit(crabs: Crabs, life: Life, millions: Floats | float) -> Floats | None:
    """Bring in a year's recruits, and return what `advance` takes as `settling`.

    Those that enter on 1 January are added to `crabs`, in place. Their widths are lognormal, under
    60 mm, and winter finds them at any stage between two molts.
    """
    constants, values, millions = life.constants, life.parameters, np.reshape(millions, (-1, 1))
    if constants.recruits_settle:
        return np.asarray(values.recruits_by_month * millions)
    log_edges = np.log(EDGES_MM[1 : FIRST_ADULT_CLASS + 1])
    below = ndtr((log_edges - constants.juvenile_width_log_mean) / constants.juvenile_width_log_sd)
    widths = np.diff(below, prepend=0) / below[-1] / STAGES
    sexes = np.array([1 - constants.juvenile_female_share, constants.juvenile_female_share])
    new = (values.settlement * millions)[:, :, None, None, None] * (sexes[:, None, None] * widths)
    crabs[:, :, :MATURE_FEMALES, :, :FIRST_ADULT_CLASS] += new.astype(crabs.dtype)
    return None


def census(crabs: Crabs, constants: Constants) -> Floats:
    """[run, count]: the true millions of juveniles, adult males and adult females."""
    by_width = np.einsum("rpgsk->rgk", crabs).astype(float)
    return np.asarray(np.einsum("rgk,cgk->rc", by_width, _counts(constants)))


def rescaled(crabs: Crabs, factors: Floats, constants: Constants) -> Crabs:
    """With the crabs of each count multiplied by its factor, [run, count]."""
    return np.asarray(
        crabs * np.einsum("rc,cgk->rgk", factors, _counts(constants))[:, None, :, None]
    )


def _counts(constants: Constants) -> Floats:
    """[count, group, class]: the share of the crabs that belong to each count."""
    is_adult, is_male = np.tile(IS_ADULT.astype(float), (GROUPS, 1)), np.arange(GROUPS) == MALES
    if not constants.has_winter_counts:
        is_adult[:] = (np.arange(GROUPS) >= MATURE_FEMALES)[:, None]
        is_adult[MALES] = share_at_least(constants.biology.male_maturity_width_mm)
    return np.array([1 - is_adult, is_adult * is_male[:, None], is_adult * ~is_male[:, None]])


def counted(crabs: Crabs, life: Life) -> Floats:
    """[run, count]: what a winter survey with no sampling error would count."""
    return census(crabs, life.constants) * life.parameters.survey_catchability


def females_at_risk(counts: Floats, constants: Constants) -> Floats:
    """What female exploitation is a share of, from counts on a last axis."""
    return counts[..., ADULT_FEMALES] + counts[..., JUVENILES] * constants.females_per_juvenile


def mature_females(crabs: Crabs) -> Floats:
    """[run, class]"""
    return np.asarray(crabs[:, :, MATURE_FEMALES:, 0].sum(axis=(1, 2)), dtype=float)


def mature_female_width_mm(crabs: Crabs) -> Floats:
    """[run]: their mean."""
    by_width = mature_females(crabs)
    return np.asarray(by_width @ WIDTHS_MM / np.maximum(by_width.sum(axis=1), 1e-300))
