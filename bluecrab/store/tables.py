"""The tables as they are today. A change here needs a migration."""

from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa


class Text(sa.TypeDecorator[str]):
    """Takes any string: PostgreSQL refuses NUL, and UTF-8 has no half of a surrogate pair."""

    impl = sa.Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: sa.Dialect) -> str | None:
        return value and value.replace("\0", "\\x00").encode(errors="backslashreplace").decode()


def as_time(seconds: float) -> datetime:
    """Times are stored as seconds since 1970."""
    return datetime.fromtimestamp(round(seconds, 3), UTC)


def _required(name: str, kind: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False)


def _from_zero(name: str, kind: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False, server_default="0")


def _job_id() -> sa.Column[str]:
    return sa.Column("job_id", Text, sa.ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True)


metadata = sa.MetaData()

jobs = sa.Table(
    "jobs",
    metadata,
    sa.Column("id", Text, primary_key=True),
    _required("team", Text),
    _required("number", sa.BigInteger),  # rises with each of the team's jobs
    _required("model", Text),
    sa.Column("label", Text),
    _required("status", Text),
    sa.Column("error", Text),
    _required("created_at", sa.Double),
    sa.Column("started_at", sa.Double),
    sa.Column("finished_at", sa.Double),
    sa.Column("request_id", Text),
    sa.Column("idempotency_key", Text),
    sa.Column("body_digest", Text),
    _required("engine_version", Text),
    _required("pieces", sa.Integer),  # the merge is one more, with this number
    _required("pieces_begun", sa.Integer),
    _required("pieces_done", sa.Integer),
    _required("attempts", sa.Integer),  # claims so far, of any piece
    _required("served_at", sa.Double),  # the last claim, or else the submission
    sa.Column("rounds", sa.JSON),  # the pieces in each round; null means that there is one round
    _from_zero("pieces_open", sa.Integer),  # the pieces in all the rounds that have begun
    _from_zero("seconds_worked", sa.Double),  # by all workers, on the pieces that are done
    _from_zero("release", sa.BigInteger),  # that wrote the request; see `workers.RELEASE`
    sa.Column("folded_label", Text),  # the label without its case, for searches
    sa.Index("jobs_in_order", "team", "number", unique=True),
    sa.Index("jobs_by_status", "team", "status", "number"),
    sa.Index("jobs_by_model", "team", "model", "number"),
    sa.Index("jobs_by_model_and_status", "team", "model", "status", "number"),
    sa.Index("jobs_by_label", "team", "label", "number"),
    sa.Index("jobs_by_label_and_status", "team", "label", "status", "number"),
    sa.Index("jobs_by_idempotency_key", "team", "idempotency_key", unique=True),
    sa.Index("jobs_to_serve", "status", "served_at"),
    sa.Index("jobs_to_expire", "label", "finished_at"),
)

UNFINISHED = ("queued", "running")
is_unfinished = sa.text("jobs.status IN ('queued', 'running')")

requests = sa.Table(
    "requests",
    metadata,
    _job_id(),
    _required("json", sa.LargeBinary),
    sa.Column("gzipped_as_sent", sa.LargeBinary),  # null where release 0.1.0 stored the job
)

results = sa.Table("results", metadata, _job_id(), _required("gzipped_json", sa.LargeBinary))

# A row for each piece that is begun and not done.
leases = sa.Table(
    "leases",
    metadata,
    _job_id(),
    sa.Column("piece", sa.Integer, primary_key=True, autoincrement=False),
    _required("attempt", sa.Integer),
    sa.Column("worker", Text),  # null once handed back
    _required("expires_at", sa.Double),
    _required("losses", sa.Integer),
)

outputs = sa.Table(
    "outputs",
    metadata,
    _job_id(),
    sa.Column("piece", sa.Integer, primary_key=True, autoincrement=False),
    _required("arrays", sa.LargeBinary),
)

datasets = sa.Table(
    "datasets",
    metadata,
    sa.Column("team", Text, primary_key=True),
    sa.Column("id", Text, primary_key=True),
    sa.Column("number", sa.BigInteger),  # null once deleted, while a job still needs the values
    _required("kind", Text),
    _required("row_count", sa.Integer),
    _required("created_at", sa.Double),
    _required("warnings", sa.JSON),
    _required("how_read", sa.JSON),
    _required("gzipped_json", sa.LargeBinary),
    sa.Column("name", Text),
    sa.Column("column_names", sa.JSON),  # null where release 0.1.0 stored the dataset
    sa.Column("gzipped_lines", sa.LargeBinary),  # of the file, as a JSON list, for a table's rows
    sa.Index("datasets_in_order", "team", "number", unique=True),
)

# The datasets that each unfinished job names.
job_datasets = sa.Table(
    "job_datasets",
    metadata,
    _job_id(),
    sa.Column("dataset_id", Text, primary_key=True),
    # The file's name and warnings at submission: a later upload of the same values replaces them.
    sa.Column("origin", sa.JSON),
)

# The fit that each job names, which is kept for as long as the job, so that it can be run again.
job_fits = sa.Table(
    "job_fits",
    metadata,
    _job_id(),
    sa.Column("dataset_id", Text, primary_key=True),
    sa.Column("fit_job", Text),  # the job of bay-fit that made it, which may since have gone
    _required("origin", sa.JSON),
    sa.Index("job_fits_by_dataset", "dataset_id"),
    sa.Index("job_fits_by_fit_job", "fit_job"),
)

# This store's own id, with no time, and those of the stores that it was restored from.
lineage = sa.Table(
    "lineage", metadata, sa.Column("store", Text, primary_key=True), sa.Column("until", sa.Double)
)

keys = sa.Table(
    "keys",
    metadata,
    sa.Column("id", Text, primary_key=True),
    _required("digest", Text),
    _required("team", Text),
    _required("read_only", sa.Boolean),
    _required("created_at", sa.Double),
    sa.Column("revoked_at", sa.Double),
    sa.Index("keys_by_digest", "digest", unique=True),
)

workers = sa.Table(
    "workers",
    metadata,
    sa.Column("name", Text, primary_key=True),
    _required("engine_version", Text),
    _required("seen_at", sa.Double),
    _from_zero("release", sa.BigInteger),
)

# When a worker last took a piece of any job of each team.
teams = sa.Table(
    "teams", metadata, sa.Column("name", Text, primary_key=True), _required("served_at", sa.Double)
)

counters = sa.Table(
    "counters", metadata, sa.Column("name", Text, primary_key=True), _required("value", sa.Double)
)
