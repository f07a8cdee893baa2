"""Small outlooks, for the tests in this folder."""

from bluecrab import execution
from bluecrab.advice.outlook import SEASON_OUTLOOK

SMALL = {"replicates": 8, "seed": 1}


def run(datasets=None, **request):
    return execution.run(SEASON_OUTLOOK, {**SMALL, **request}, datasets)


def option(name, *changes, **more):
    return {"name": name, "changes": list(changes), **more}


def rows_of(result, table, name):
    """An option's rows, without its name."""
    rows = result.model_dump(include={table})[table]
    return [row | {"option": None} for row in rows if row["option"] == name]


def warned(result, words):
    return any(words in warning for warning in result.warnings)
