"""`python -m tests.store.keep` writes this release's small store, which later ones must open."""

import gzip
import tempfile
from pathlib import Path
from unittest import mock

from bluecrab.catalogue import MODELS
from bluecrab.settings import Settings
from bluecrab.store import OPEN_TEAM, open_store
from bluecrab.version import __version__
from tests.support.processes import Deployment

FOLDER = Path(__file__).parent / "kept"
KEY = f"bc_{'0' * 12}_{'0' * 64}"  # made up, and opens only these stores
TEMPERATURES = "date,temperature_c\n" + "".join(
    f"2020-{month:02}-{day:02},{28 - 4 * abs(month - 7)}\n"
    for month in range(1, 13)
    for day in range(1, 29)
)


def keep(folder):
    """A result of each model under its name as a label, a dataset, a waiting job and a key."""
    with Deployment(folder) as service:
        for name, model in MODELS.items():
            request = model.examples[0].request | {"seed": 1}
            service.result(service.submit(name, request, params={"label": name}))
    with Deployment(folder, workers=0) as service:
        reply = service.http.post("/v1/datasets?kind=temperature", content=TEMPERATURES)
        request = {
            "replicates": 2,
            "temperature": {"dataset": reply.raise_for_status().json()["id"]},
        }
        service.submit("population", request, params={"label": "waiting"})
    with open_store(Settings(**service.settings)) as store:
        with mock.patch("secrets.token_hex", lambda size: "00" * size):
            store.keys.create(OPEN_TEAM)
        store.backup(folder / "backup")
    FOLDER.mkdir(exist_ok=True)
    kept = gzip.compress((folder / "backup").read_bytes(), mtime=0)
    (FOLDER / f"{__version__}.db.gz").write_bytes(kept)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        keep(Path(folder))
