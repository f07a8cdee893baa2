"""Reads a report back from its HTML."""

import dataclasses
from html.parser import HTMLParser

from bluecrab.catalogue import MODELS
from bluecrab.export import report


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
