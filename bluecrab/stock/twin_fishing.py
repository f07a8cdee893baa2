"""The twin's fishing: what becomes of the crabs that meet one gear on one day."""

import calendar
from datetime import date, timedelta
from functools import lru_cache

import numpy as np
from scipy.special import expit

from bluecrab.arrays import Floats, Mask
from bluecrab.engine.season import FEMALE, HARD, MALE
from bluecrab.stock.fishing import Fishing, Gear, legal_widths, selectivity
from bluecrab.stock.grid import CLASSES, GROUPS, MATURE_FEMALES, MIGRATING_FEMALES, WIDTHS_MM
from bluecrab.stock.life import Life
from bluecrab.stock.parameters import Constants

SEX = np.array([MALE, FEMALE, FEMALE, FEMALE])  # of each group


def fates_in(
    life: Life, fishing: Fishing, gear: Gear, day: int, shell: int, *, of_any_width: bool = False
) -> Floats:
    """[fate, place, group, class]: how fast crabs are sold, taken home, or put back to die.

    `of_any_width` treats every crab as held and legal, in each group of which some are.
    """
    values, constants = life.parameters, life.constants
    if gear.shell != shell:
        return np.zeros((3, len(gear.effort), GROUPS, CLASSES))
    limited = np.broadcast_to(gear.kept_share, fishing.days)[day]
    caught, legal = _caught(life, fishing, gear, day), _legal(life, gear, day) * gear.is_open[day]
    if of_any_width:
        legal[:] = legal.any(axis=1, keepdims=True)
    else:
        caught = caught * _held(life, gear, day)

    has_sponge = np.zeros((len(gear.effort), GROUPS, 1))
    is_spawning = spawning_days(constants, fishing.year)
    if (
        shell == HARD
        and is_spawning[day]
        and np.broadcast_to(gear.is_sponge_banned, fishing.days)[day]
    ):
        carried_days = constants.broods_per_season * values.sponge_days[0]
        has_sponge[constants.spawning_place, MATURE_FEMALES] = min(
            carried_days / is_spawning.sum(), 1
        )
    landed, banned = (caught * legal * limited * x for x in (1 - has_sponge, has_sponge))
    others = (caught * max(limited, 1) - landed - banned) * (gear.ring_mm is not None)
    dying = others * values.release_mortality + banned * values.sponge_release_mortality

    of_leisure = {"all": SEX == MALE, "commercial": SEX < 0, "recreational": SEX >= 0}[gear.fishers]
    commercial = gear.fishers != "recreational"
    recreational = constants.recreational_share * (of_leisure & (gear.sex == SEX))[:, None]
    return np.array(
        [landed * commercial, landed * recreational, dying * (commercial + recreational)]
    )


def _caught(life: Life, fishing: Fishing, gear: Gear, day: int) -> Floats:
    """[place, group, 1]: the rate at which crabs enter the gear."""
    values, spawning_place = life.parameters, life.constants.spawning_place
    others = [
        each
        for each in fishing.gears
        if (each.fleet, each.shell) == (gear.fleet, gear.shell) and each.sex != gear.sex
        if "recreational" not in (each.fishers, gear.fishers)
    ]
    is_out = gear.is_open[day] | sum(x.effort[:, day] * x.is_open[day] > 0 for x in others)
    meets = (gear.sex == SEX) | (not others and gear.fishers != "recreational")
    rate = np.outer(gear.effort[:, day] * is_out, meets)

    # The effort of pots is a share of a usual season's. That of any other gear is already a rate.
    if gear.is_pots:
        if gear.shell == HARD:
            rate *= values.fishing[0][:, SEX]
            rate[:, MIGRATING_FEMALES] *= values.migrating_catch_multiplier[0]
        else:
            rate *= values.peeler_fishing * 365  # for each molt, on a day of average effort
        if date_of(fishing.year, day) >= date(fishing.year, 10, 1):
            rate[spawning_place, MATURE_FEMALES] *= values.autumn_catch_multiplier[0]

    usual, given = values.sanctuary_share[0], fishing.sanctuary_share
    inside = np.where(np.isnan(given), usual, given) * fishing.sanctuary_is_closed
    rate[spawning_place, MATURE_FEMALES] *= 1 - inside[day]
    moves = np.broadcast_to(fishing.displaced, fishing.days)
    if gear.is_pots and moves[day]:
        effort = gear.effort[spawning_place] * gear.is_open
        lost = effort @ (np.maximum(inside - usual * fishing.sanctuary_was_closed, 0) * moves)
        left = effort @ ((1 - inside) * (moves > 0))
        rate[spawning_place, MATURE_FEMALES] *= 1 + lost / (left or np.inf)
    return np.asarray(rate[:, :, None])


def _held(life: Life, gear: Gear, day: int) -> Floats:
    """[group, class]: the share that can leave neither by the mesh nor by a cull ring."""
    if gear.ring_mm is None:
        return np.ones((GROUPS, CLASSES))
    by_mesh = life.constants.mesh_width_mm * (1 if gear.shell == HARD else 2 / 3)
    by_ring = gear.ring_mm[day] * life.parameters.ring_width_ratio * np.where(SEX == MALE, 1, 1.04)
    return np.array([_seems_over(max(by_mesh, each), 0.06) for each in by_ring])


def _legal(life: Life, gear: Gear, day: int) -> Floats:
    """[group, class]: the share that the crabbers take to be legal."""
    values, male_maturity_mm = life.parameters, life.constants.biology.male_maturity_width_mm
    kept = np.zeros((GROUPS, CLASSES))
    for group in np.flatnonzero(gear.sex == SEX):
        spans = legal_widths(gear.limits[gear.limits_on[day]], group, male_maturity_mm)
        if (at := gear.retention) in life.constants.measured_fleets:
            ratio, log_sd = values.retention_ratio[0, at], values.retention_sd[0, at]
            for least, most in spans:
                between = _seems_over(least * ratio, log_sd) - _seems_over(most, log_sd)
                kept[group] += np.maximum(between, 0)
        else:
            kept[group] = selectivity(spans)
    return np.minimum(kept, 1)


def _seems_over(width_mm: float, log_sd: float) -> Floats:
    """[class]. A width has a logistic error. A chance under 1 in 1,000 is taken as none."""
    chance = expit(np.log(WIDTHS_MM / np.clip(width_mm, 1e-9, 1e9)) / (log_sd * 3**0.5 / np.pi))
    return np.asarray(np.maximum(chance - 0.001, 0) / 0.999)


@lru_cache(maxsize=4)
def spawning_days(constants: Constants, year: int) -> Mask:
    """[day]"""
    opens, closes = constants.spawning_season
    days = [f"{date_of(year, day):%m-%d}" for day in range(365 + calendar.isleap(year))]
    return np.array(
        [opens <= day <= closes if opens <= closes else not closes < day < opens for day in days]
    )


def date_of(year: int, day: int) -> date:
    return date(year, 1, 1) + timedelta(day)
