"""The settings that Compose gives a container."""

import pytest
import yaml

from tests.support.processes import ROOT


@pytest.mark.parametrize("name", ["api", "worker"])
def test_compose_overrides_no_setting_in_the_env_file(name):
    service = yaml.safe_load((ROOT / "docker-compose.yml").read_text("utf-8"))["services"][name]
    given = {key: text for key, text in service["environment"].items() if "BLUECRAB_" in key}
    assert "BLUECRAB_DATABASE_URL" in given
    assert all(text.startswith(f"${{{key}:-") for key, text in given.items())
