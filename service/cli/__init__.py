"""The `bluecrab` command. Each command imports what it needs, so that --help answers at once."""

import atexit
import gc
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from service.cli.errors import FAILED, INTERRUPTED, explain, is_closed_pipe, say

if TYPE_CHECKING:
    from bluecrab.settings import Settings
    from bluecrab.store import Store

app = typer.Typer(no_args_is_help=True, add_completion=False, rich_markup_mode=None)
keys = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
app.add_typer(keys, name="keys", help="Create, list and revoke API keys.")

DataDir = Annotated[
    Path | None, typer.Option(help="The folder of the SQLite store, in place of BLUECRAB_DATA_DIR.")
]
_WORKERS_HELP = "Worker processes. By default one for each core that may be used, up to 8."


def main() -> None:
    os.environ["PYTHONSAFEPATH"] = "1"  # no process that it starts imports from the current folder
    # Loky's tidier warns that it has had to tidy up, as it must after every Ctrl-C.
    filters = [os.environ.get("PYTHONWARNINGS"), "ignore:resource_tracker"]
    os.environ["PYTHONWARNINGS"] = ",".join(filter(None, filters))
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # Windows would fill a pipe or a file in its old code page. A terminal may lack ° or ×.
            is_ours_to_choose = not (stream.isatty() or os.environ.get("PYTHONIOENCODING"))
            stream.reconfigure(encoding="utf-8" if is_ours_to_choose else None, errors="replace")
    try:
        try:
            app(prog_name="bluecrab")
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except Exception as error:
        if is_closed_pipe(error):  # the reader, such as `head`, has seen enough
            os._exit(FAILED)
        for line in explain(error):
            say(f"Error: {line}")
        sys.exit(FAILED)


def _show_version(wanted: bool) -> None:
    if wanted:
        from bluecrab.version import ENGINE_VERSION, __version__

        print(f"bluecrab {__version__} (engine {ENGINE_VERSION})")
        raise typer.Exit


@app.callback()
def _(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """Blue crab fishery models. Settings are BLUECRAB_* variables."""


@app.command()
def run(
    model: Annotated[str, typer.Argument(help="One of `bluecrab models`.")],
    file: Annotated[
        Path | None, typer.Argument(help="The request, in JSON or YAML; - is standard input.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
    out: Annotated[
        Path | None, typer.Option(help="A folder for the result, tables, charts and report.")
    ] = None,
    workers: Annotated[
        int, typer.Option(help="Processes to share the work; -1 is one on every core.")
    ] = 1,
) -> None:
    """Run one request, with no server."""
    # Python would search all that is being imported for garbage, over and over, and again at exit.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # more are slow to start, and are not used
    from service.cli.running import run_request

    run_request(model, file, as_json=as_json, out=out, workers=workers)


@app.command()
def models(
    model: Annotated[str | None, typer.Argument(help="Describe this model.")] = None,
    example: Annotated[
        str | None, typer.Argument(help="Print only this example's request, as JSON.")
    ] = None,
) -> None:
    """List the models, or show one and its examples."""
    from service.cli.describing import show_models

    show_models(model, example)


@app.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, help="By default 8000; 0 takes a free one.")
    ] = None,
    data_dir: DataDir = None,
    workers: Annotated[
        int | None, typer.Option(min=0, max=512, help=f"{_WORKERS_HELP} Ignored with a broker.")
    ] = None,
    example: Annotated[
        bool, typer.Option("--example", help="Also submit a real question, and print its answer.")
    ] = False,
) -> None:
    """Run the API. With no broker set, it runs its own workers."""
    from service.cli.serving import serve

    serve(_settings(data_dir, is_quiet=example), host, port, _or_cores(workers), example)


@app.command()
def worker(
    workers: Annotated[int | None, typer.Option(min=1, max=512, help=_WORKERS_HELP)] = None,
    data_dir: DataDir = None,
) -> None:
    """Run a Celery worker, on the broker at BLUECRAB_BROKER_URL."""
    from worker.launch import become_celery_worker

    become_celery_worker(_settings(data_dir), _or_cores(workers))


@keys.command("create")
def create_key(
    team: Annotated[str, typer.Argument(help="Its keys share jobs and datasets.")],
    read_only: Annotated[bool, typer.Option("--read-only", help="Allow only GET.")] = False,
    data_dir: DataDir = None,
) -> None:
    """Print a new key. It cannot be shown again, and from now on every caller needs one."""
    from bluecrab.store import OPEN_TEAM

    with _store(data_dir) as store:
        is_first = not store.keys.required()
        print(store.keys.create(team, read_only=read_only))
    if is_first:
        say(f"The store {store.database.place} now needs a key from every caller.")
        say(f"Earlier work belongs to the team {OPEN_TEAM!r}.")


@keys.command("list")
def list_keys(data_dir: DataDir = None) -> None:
    """List the keys by id, which is not secret."""
    from bluecrab.store import NoStore
    from service.cli.display import show_rows

    try:
        with _store(data_dir, must_exist=True) as store:
            found = store.keys.list()
    except NoStore as error:
        say(f"Warning: {error}")
        found = []
    rows = [
        (
            key.id,
            key.team,
            "read-only" if key.read_only else "read-write",
            f"{key.created_at:%Y-%m-%d}",
            key.revoked_at and f"{key.revoked_at:%Y-%m-%d}",
        )
        for key in found
    ]
    show_rows(["id", "team", "access", "created", "revoked"], rows)


@keys.command("revoke")
def revoke_key(
    key: Annotated[str, typer.Argument(help="The key, or its id.")], data_dir: DataDir = None
) -> None:
    """Refuse a key from the next request on."""
    with _store(data_dir, must_exist=True) as store:
        if not store.keys.revoke(key):
            say("Error: There is no such key. `bluecrab keys list` shows their ids.")
            raise typer.Exit(FAILED)
    say("The key is revoked.")


@app.command()
def migrate(data_dir: DataDir = None) -> None:
    """Create the store or bring it up to date. The service does this too."""
    with _store(data_dir) as store:
        say(f"The store {store.database.place} is up to date.")


@app.command()
def backup(file: Path, data_dir: DataDir = None) -> None:
    """Copy the whole store to FILE. The service can keep running."""
    from bluecrab.store import existing_store

    with existing_store(_settings(data_dir)) as store:
        store.backup(file)
        is_empty = store.is_empty()
    say(f"Backed up the store {store.database.place} to {file}.")
    if is_empty:
        say("Warning: It is empty. Is this the service's BLUECRAB_DATA_DIR or _DATABASE_URL?")


@app.command()
def restore(file: Path, data_dir: DataDir = None) -> None:
    """Fill an empty store, SQLite or PostgreSQL, from a backup."""
    with _store(data_dir) as store:
        store.restore(file)
    say(f"Restored the store {store.database.place} from {file}.")


@app.command()
def compact(data_dir: DataDir = None) -> None:
    """Give the store's unused room back to the disk. Other writes wait meanwhile."""
    with _store(data_dir, must_exist=True) as store:
        before = store.space.stored_bytes()
        store.space.compact()
        sizes = f"{before / 1e6:,.1f} MB to {store.space.stored_bytes() / 1e6:,.1f} MB"
    say(f"Compacted the store {store.database.place} from {sizes}.")


def _settings(data_dir: Path | None, *, is_quiet: bool = False) -> "Settings":
    """Unless the variables say otherwise, a person gets a log in text, and a quiet one is short."""
    from bluecrab.settings import load_settings

    settings = load_settings(data_dir=data_dir)
    defaults = {"log_format": "text"} if is_quiet or sys.stderr.isatty() else {}
    defaults |= {"log_level": "warning"} if is_quiet else {}
    unset = defaults.keys() - settings.model_fields_set
    return settings.model_copy(update={name: defaults[name] for name in unset})


def _store(data_dir: Path | None, *, must_exist: bool = False) -> "Store":
    from bluecrab.store import existing_store, named_store

    settings = _settings(data_dir)
    if must_exist:
        existing_store(settings).close()
    return named_store(settings)


def _or_cores(workers: int | None) -> int:
    from loky import cpu_count

    return min(int(cpu_count()), 8) if workers is None else workers
