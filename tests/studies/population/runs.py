"""Running `population` in tests."""

import pandas as pd

from bluecrab import execution
from bluecrab.studies.population import POPULATION

SMALL = {"males": 300, "females": 300, "replicates": 4, "seed": 1}


def run(**request):
    return execution.run(POPULATION, {**SMALL, **request})


def table(rows, scenario=None):
    frame = pd.DataFrame(rows)
    if scenario is None:
        return frame
    return frame[frame.scenario == scenario].drop(columns="scenario").reset_index(drop=True)


def means(result, scenario="current"):
    return {row.metric: row.mean for row in result.summary if row.scenario == scenario}


def rule(sex="male", shell="hard", opens="04-01", closes="12-15", **more):
    rate = {} if "fishing_mortality" in more else {"daily_fishing_mortality": 0.004}
    return {"sex": sex, "shell": shell, "opens": opens, "closes": closes, **rate, **more}
