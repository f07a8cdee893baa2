"""Rows from columns."""

from datetime import date

import numpy as np

from bluecrab.statistics.rows import rows_from


def test_columns_are_broadcast_in_order_and_what_is_not_finite_is_null():
    days = np.array(["2024-02-28", "2024-02-29"], "datetime64[D]")[:, None]
    catch = np.array([[1.5, np.nan], [np.inf, 0]])
    rows = rows_from(dict, fleet="pots", day=days, sex=("male", "female"), catch=catch)
    assert [tuple(row.values()) for row in rows] == [
        ("pots", date(2024, 2, 28), "male", 1.5),
        ("pots", date(2024, 2, 28), "female", None),
        ("pots", date(2024, 2, 29), "male", None),
        ("pots", date(2024, 2, 29), "female", 0),
    ]
    assert rows_from(dict, fleet="pots", catch=np.empty(0)) == []
