"""The names that a review's tables, charts and paper share."""

TOTAL, FACTS, DEVIATIONS, PRIORS = "the total", "the facts", "the yearly deviations", "the priors"
RECRUITS_DEVIATIONS, MORTALITY_DEVIATIONS = "yearly recruitment", "yearly natural mortality"
MEAN_WIDTH = "mean width of "

QUANTITIES = {
    "mature_females_millions": "mature females",
    "recruits_millions": "recruits",
    "fishing_mortality": "fishing mortality",
}
TITLES = {
    "mature_females_millions": "Mature females on 1 January (millions)",
    "recruits_millions": "Recruits (millions)",
    "fishing_mortality": "Fishing mortality (per year)",
}
PROFILED = {"natural_mortality": "natural mortality", "scale": "scale"}
CHECKS = {
    "settled": "convergence",
    "jitter": "jittered starts",
    "mohns_rho": "Mohn's rho",
    "hindcast": "hindcast",
    "runs": "runs test",
    "trend": "trend test",
    "step": "step test",
    "mortality_profile": "profile of natural mortality",
    "scale_profile": "profile of the scale",
    "prior": "prior against posterior",
    "self_test": "self-test",
}
OF_RESIDUALS = ("step", "trend", "runs")
