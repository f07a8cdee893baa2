"""The catalogue, for people."""

import json

from bluecrab.catalogue import MODELS, find_model
from bluecrab.errors import InvalidRequest
from bluecrab.export.tables import describe_tables
from service.cli.display import console, show_rows


def show_models(name: str | None, example: str | None) -> None:
    if name is None:
        show_rows(["model", "title"], [(model.name, model.title) for model in MODELS.values()])
        return
    model = find_model(name)
    requests = {each.name: each.request for each in model.examples}
    if example is None:
        out = console()
        out.print(f"{model.name}: {model.title}", style="bold")
        out.print(f"{model.description}\n\nSource: {model.source}")
        out.print(f"Tables: {', '.join(describe_tables(model.result))}\n")
        show_rows(["example", "question"], [(e.name, e.description) for e in model.examples])
        out.print(f"\n`bluecrab models {model.name} EXAMPLE` prints an example's request.")
    elif example in requests:
        print(json.dumps(requests[example], indent=2))
    else:
        raise InvalidRequest.at("example", example, f"one of {', '.join(requests)}")
