"""Uses `bluecrab.run` as a script would, on the survey in the given folder."""

import sys
import warnings

import pandas as pd

import bluecrab

warnings.filterwarnings("error", "Fewer than")
survey = pd.read_csv(f"{sys.argv[1]}/made-up-survey.csv", skiprows=2, index_col="Year")
assert len(bluecrab.run("assessment", {"survey": survey}).frame("estimates")) == len(survey)
[model] = [each for each in bluecrab.list_models() if each["name"] == "bay-fit"]
fit = bluecrab.run("bay-fit", model["examples"][0]["request"] | {"draws": 10}, workers=2)
rule = {"name": "mine", "kind": "function", "function": lambda past: 0.2}
request = {"fit": fit, "procedures": [rule], "replicates": 200, "seed": 1}
assert bluecrab.run("management", request, workers=2) == bluecrab.run("management", request)
