"""A fit that release 0.2.0 saved, in today's form.

It was of the built-in stock, and held the lasting values alone. They keep their names. It is given
the published record, to which its yearly values are fitted when it is used.
"""

import numpy as np

from api_schemas.advice.bay_fit import Carried, Draw
from api_schemas.advice.measures import Price
from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fit.climate import dates_of
from bluecrab.advice.fit.design import Design
from bluecrab.advice.fit.observations import in_order, of_survey
from bluecrab.inputs.survey import PUBLISHED
from bluecrab.inputs.temperature import default_temperatures
from bluecrab.readers.fit import SavedFit
from bluecrab.stocks import DEFAULT

_ASSUMED_SLOPE = 0.15  # of recruits on eggs, which that release did not fit


def upgraded(saved: SavedFit) -> SavedFit:
    stock, months = DEFAULT.stock, {(x.fleet, x.month): x for x in saved.months}
    rules, year = Rules.of(None, stock), range(1, 13)
    changed = {
        "places": [
            each.model_copy(
                update={"effort_by_month": [months[each.name, x].effort_share for x in year]}
            )
            for each in stock.places
        ],
        "prices": [
            Price(
                fleet=fleet,
                month=x,
                dollars_per_lb=months[stock.place_names[at or 0], x].dollars_per_lb or 0,
            )
            for fleet, at in zip(rules.fleets, rules.places, strict=True)
            for x in year
        ],
        "price_years": [saved.price_first_year, saved.price_last_year],
    }
    stock, rows = stock.model_copy(update=changed), in_order(of_survey(PUBLISHED, stock))
    drift = Design(stock, rows).errors["female_effort_drift_log_sd"].median
    added = {"recruitment_slope": _ASSUMED_SLOPE, "female_effort_drift_log_sd": drift}
    carried = Carried(
        rows=[row.as_saved() for row in rows],
        usual_c=np.round(default_temperatures(dates_of(2024)), 2).tolist(),
        years_c={},
        first_year=rows[0].year,
        yearly={},
    )
    draws = [Draw.model_validate(added | dict(each)) for each in saved.draws]
    return saved.model_copy(update={"stock": stock, "carried": carried, "draws": draws})
