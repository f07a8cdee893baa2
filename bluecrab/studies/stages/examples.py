"""The paper's cases, as requests."""

from bluecrab.execution.model import Example

DYNAMICS = [
    Example("base", "Ricker recruitment, with linear predation and fishing.", {}),
    Example(
        "two-stable-states",
        "Many predators that switch prey at a very low density: a high and a low stable stock.",
        {"predation": {"form": "sigmoid", "half_saturation": 1, "predators": 100}},
    ),
    Example(
        "hyperbolic-fishing",
        "Sigmoid predation, and a catch that levels off as the stock grows.",
        {"predation": {"form": "sigmoid"}, "fishing": {"form": "hyperbolic"}},
    ),
    Example(
        "cut-of-2008",
        "Fishing falls in 2008, from about the survey's mean rate before it to that after.",
        {
            "start_year": 1990,
            "years": 30,
            "fishing": {"rate": 0.49, "changes": [{"year": 2008, "rate": 0.22}]},
        },
    ),
]

SWEEP = [
    Example("figure-9a", "Adults against the fishing rate, with linear predation.", {}),
    Example(
        "figure-9b",
        "The same with sigmoid predation.",
        {"predation": {"form": "sigmoid"}, "x": {"parameter": "fishing.rate", "stop": 35}},
    ),
    Example(
        "figure-8b",
        "Adults against predators, at a half-saturation of 1: two folds.",
        {
            "predation": {"form": "sigmoid", "half_saturation": 1},
            "x": {"parameter": "predation.predators", "start": 0, "stop": 200},
        },
    ),
    Example(
        "figure-8a",
        "The number of equilibria over predators and half-saturation.",
        {
            "predation": {"form": "sigmoid"},
            "x": {"parameter": "predation.predators", "start": 0, "stop": 200, "points": 40},
            "y": {"parameter": "predation.half_saturation", "start": 0.1, "stop": 5, "points": 25},
        },
    ),
]

STOCK_RECRUIT = [
    Example("base", "The published survey, over the paper's years.", {}),
    Example(
        "own-pairs",
        "Made-up spawners and juveniles, fitted as they are.",
        {
            "pairs": [
                {"adults": adults, "juveniles": juveniles}
                for adults, juveniles in {1: 33, 2: 55, 4: 108, 9: 142, 13: 124, 25: 83}.items()
            ]
        },
    ),
]
