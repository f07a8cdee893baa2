import re
from pathlib import Path

from bluecrab.settings import Settings

PAGE = Path(__file__).parents[1] / "docs/settings.md"


def test_the_page_gives_every_setting_with_its_default():
    rows = re.findall(
        r"^\| `BLUECRAB_(\w+)` \| `?(.*?)`? \|", PAGE.read_text("utf-8"), re.MULTILINE
    )
    assert {name.lower(): default.replace(",", "") for name, default in rows} == {
        name: "unset" if field.default in (None, []) else str(field.default).lower()
        for name, field in Settings.model_fields.items()
    }
