"""Charts of what an output depends on."""

from bluecrab.export.charts import Axis, Chart, Row, Stored, level, settings, where
from bluecrab.export.plain_names import capital, cell_in_words, path_in_words

_ORDERS = {"first": "Alone (first order)", "total": "Alone and with others (total)"}


def _output(result: Stored) -> str:
    """The column, after the values that pick its row."""
    output = settings(result)["output"]
    picks = (cell_in_words(column, str(cell)) for column, cell in output["where"].items())
    return capital(", ".join([*picks, path_in_words(output["column"])]))


def _parameter(row: Row) -> str:
    return capital(path_in_words(row["parameter"]))


def indices(result: Stored) -> Chart:
    totals = {row["parameter"]: row["estimate"] for row in where(result["indices"], order="total")}
    return (
        Chart(
            "Which parameters matter",
            f"Sobol indices, with {level(result)} intervals: each parameter's share of the "
            f"variance of “{_output(result)}”.",
            Axis("estimate", "Share of the output's variance (%)", "percent"),
            Axis(_parameter, None, "category"),
            series=lambda row: _ORDERS[row["order"]],
            side_by_side=True,
        )
        .rule(x=0)
        .estimates(sorted(result["indices"], key=lambda row: -totals[row["parameter"]]))
    )


def samples(result: Stored) -> Chart:
    return Chart(
        "The output against each parameter",
        "Each dot is a run, with all parameters varied; a clear slope or curve is a strong effect.",
        Axis("value", "The parameter, in its own unit"),
        Axis("output", _output(result), zero=False),
        panel=_parameter,
        free="x",
    ).dots(result["samples"], 24)


SENSITIVITY = [indices, samples]
