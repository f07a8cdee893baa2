"""Requests to start from."""

from bluecrab.execution.model import Example

_MALES = {"fleet": "Maryland", "sex": "male", "shell": "hard", "daily_fishing_mortality": 0.004}
_POTS = [
    {**_MALES, "opens": "04-01", "closes": "07-14", "min_width_mm": 127},
    {**_MALES, "opens": "07-15", "closes": "12-15", "min_width_mm": 133.3},
]
_DREDGES = {
    "fleet": "Virginia",
    "sex": "female",
    "shell": "hard",
    "mature": True,
    "opens": "12-01",
    "closes": "03-31",
    "daily_fishing_mortality": 0.0025,
}

POPULATION = [
    Example(
        "larger-size-limit",
        "Today's rules against a 5.5-inch (139.7 mm) limit on hard males.",
        {
            "scenarios": [
                {"name": "today's rules"},
                {
                    "name": "5.5-inch males",
                    "changes": [{"sex": "male", "shell": "hard", "min_width_mm": 139.7}],
                },
            ],
            "replicates": 200,
            "seed": 1,
        },
    ),
    Example(
        "heavy-male-fishing",
        "No fishing, today's rules, and five times the effort on males.",
        {
            "scenarios": [
                {"name": "no fishing", "harvest": []},
                {"name": "today's rules"},
                {"name": "males x5", "male_effort": 5},
            ],
            "seed": 1,
        },
    ),
    Example(
        "two-fleets",
        "A size limit that rises on 15 July, then the same with a winter dredge fishery.",
        {
            "scenarios": [
                {"name": "pots", "harvest": _POTS},
                {"name": "pots and dredges", "harvest": [*_POTS, _DREDGES]},
            ],
            "seed": 1,
        },
    ),
]
