"""Asks a service that has just started one real question, as any client would."""

import re
import textwrap
from contextlib import suppress
from typing import Any

import httpx

from bluecrab.catalogue import find_model
from service.cli.errors import printable, say


def show_example(url: str, needs_key: bool) -> None:
    model = find_model("season-outlook")
    example = model.examples[0]
    with suppress(httpx.TransportError, BrokenPipeError):  # the service, or our reader, stopped
        if needs_key:
            print(
                "This service needs a key, so the example was not submitted. To see its answer:\n"
                f"  bluecrab models {model.name} {example.name} | bluecrab run {model.name} -"
            )
        else:
            print(f"{example.description}\n", flush=True)
            with httpx.Client(base_url=url, timeout=120, trust_env=False) as client:
                reply = client.post(f"/v1/models/{model.name}/jobs", json=example.request)
                if reply.is_success:
                    reply = _await_result(client, reply.json()["links"]["result"])
            if reply.is_success:
                _read_out(reply.json())
                print(f"\nThe whole result: {reply.url}")
            else:
                say(f"The example was not answered. {reply.json()['detail']}")
        print(
            f"\nbluecrab is at {url} and its reference at {url}/docs. Ctrl-C stops it.", flush=True
        )


def _read_out(result: dict[str, Any]) -> None:
    """The answer, a sentence to a line, and then the warnings."""
    sentences = re.split(r"(?<=\.) (?=[A-Z“])", result["answer"])
    for line in [*sentences, "", *(f"Warning: {each}" for each in result["warnings"])]:
        print(textwrap.fill(printable(line), 100, subsequent_indent="  "))


def _await_result(client: httpx.Client, address: str) -> httpx.Response:
    while True:
        reply = client.get(address, headers={"Prefer": "wait=20"})
        if reply.is_success or reply.json()["type"] != "job-unfinished":
            return reply
        say("Still waiting. A worker compiles the engine when it first starts.")
