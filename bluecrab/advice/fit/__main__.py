"""Remakes each built-in stock's stored fit, which is `bay-fit` with a seed of 1: `make fit`."""

import json

from bluecrab import execution
from bluecrab.advice.fit import BAY_FIT
from bluecrab.readers.fit import SavedFit
from bluecrab.stocks import BUILT_IN


def as_stored(fit: SavedFit) -> str:
    """As JSON, with a line for each draw and each row. The stock is kept in the code."""
    text = json.dumps(fit.model_dump(mode="json", exclude={"stock"}), separators=(",", ":"))
    return text.replace("],[", "],\n[").replace("},{", "},\n{") + "\n"


if __name__ == "__main__":
    for name, built_in in BUILT_IN.items():
        fitted = execution.run(BAY_FIT, {"stock": name, "seed": 1})
        saved = SavedFit.model_validate(fitted.model_dump())
        built_in.stored_fit.write_text(as_stored(saved), encoding="utf-8")
        print(fitted.answer, *fitted.warnings, sep="\n")
