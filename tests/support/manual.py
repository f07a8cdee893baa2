"""The pages of the manual, and the examples in them."""

import re

from tests.support.processes import ROOT

PAGES = ["README.md", *sorted(str(page.relative_to(ROOT)) for page in ROOT.glob("docs/**/*.md"))]

_PRINTED_URL = "http://127.0.0.1:8000"


def blocks(page, language, url=_PRINTED_URL):
    """The page's code in one language, pointed at the service at `url`."""
    text = (ROOT / page).read_text("utf-8").replace(_PRINTED_URL, url)
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
