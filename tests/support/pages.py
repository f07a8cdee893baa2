"""Reads a report back from its HTML."""

import dataclasses
import re
from html.parser import HTMLParser

from bluecrab.catalogue import MODELS
from bluecrab.export import report

_RAW = re.compile(
    r"\b(\w+_\w+|[Nn]ull|NaN|[Ff]alse|True if|MM-DD|(linear|hyperA?|rickerA?)m)\b"
    r"|\b[a-z]{2,}\.[a-z]{2,}"
    r"|(?<![-\d])[01]\d-[0-3]\d(?![-\d])|\w\[\d+\]|[{}`]|\[object"
)
# Files, and the columns of the examples' own data.
_OWN = re.compile(r"\w+\.csv|\b(claw_mm|width_mm|intermolt_days)\b")


def raw_names(text):
    """The API's names and codes that a text holds, each with the words before it."""
    text = _OWN.sub("", text)
    return [text[max(x.start() - 30, 0) : x.end()] for x in _RAW.finditer(text)]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.words = [], []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.words.append(data.strip())

    @property
    def text(self):
        """All that a reader sees, on one line."""
        shown = (words for words in self.words if not words.startswith("@page"))
        return " ".join(" ".join(shown).split())


def without_charts(name, result):
    """A model's report, which is quick to make with no pictures."""
    return Page(report.to_html(dataclasses.replace(MODELS[name], charts=()), result))
