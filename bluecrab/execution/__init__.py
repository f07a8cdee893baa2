"""How a model is declared, and how a request to it is run, in a worker or in this process.

`model` says what a model must provide, and `steps` takes a request through it. This room knows no
particular model, so a model may itself run another, as `sensitivity` does.
"""

from bluecrab.execution.steps import (
    Plan,
    finish,
    gzipped,
    prepare,
    run,
    run_piece,
    run_whole,
    warm_up,
)

__all__ = [
    "Plan",
    "finish",
    "gzipped",
    "prepare",
    "run",
    "run_piece",
    "run_whole",
    "warm_up",
]
