"""Small closed loops, for the tests in this folder."""

import json

from bluecrab import execution
from bluecrab.advice.management import MANAGEMENT
from bluecrab.readers.fit import read_fit
from tests.support.bay import one
from tests.support.stocks import stored_result

SMALL = {"replicates": 2, "years": 4, "seed": 1}
UNFISHED = {"name": "none", "kind": "no-fishing"}
TODAY = {"name": "today", "kind": "fixed-rules"}
CONTROL = {"name": "control", "kind": "control-rule"}
EXACT = {"perfect_information": True, "implementation_error": 0}
CALM = dict.fromkeys(["recruitment_log_sd", "mortality_log_sd", "temperature_sd_c"], 0)
SEEN_EXACTLY = dict.fromkeys(["adult_count_log_sd", "juvenile_count_log_sd"], 0)


def run(*procedures, **request):
    return execution.run(MANAGEMENT, {**SMALL, "procedures": list(procedures), **request})


def refitted(*procedures, **request):
    """For another year or survey, to which every draw is fitted again. So the fit has only ten."""
    fit = read_fit(json.dumps(stored_result(slice(10))).encode())
    asked = {**SMALL, "procedures": list(procedures), "fit": {"dataset": fit.id}, **request}
    return execution.run(MANAGEMENT, asked, {fit.id: fit})


def constant(rate, **more):
    return {"name": str(rate), "kind": "constant-exploitation", "rate": rate, **more}


def row(result, metric, period="all", **names):
    return one(result.performance, metric=metric, period=period, **names)


def mean(result, metric, period="all", **names):
    return row(result, metric, period, **names).mean
