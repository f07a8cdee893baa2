"""The fit that each job names, which is kept for as long as the job; and the store's own id.

Release 0.2.0 dropped a fit's draws when the job that used them ended. Wherever the fit's own job
is still here, they are read again from its result.
"""

import gzip
import json
from typing import Any

import sqlalchemy as sa
from alembic import op

from bluecrab.readers.fit import read_fit

revision = "0006"
down_revision = "0005"

_MAY_NAME_A_FIT = sa.text(
    "SELECT id, team FROM jobs"
    " WHERE model IN ('season-outlook', 'management', 'reference-points', 'sensitivity')"
)
_REQUEST = sa.text("SELECT json FROM requests WHERE job_id = :job_id")
_HELD = sa.text(
    "SELECT origin FROM job_datasets WHERE job_id = :job_id AND dataset_id = :dataset_id"
).columns(origin=sa.JSON)
_STORED = sa.text(
    "SELECT name, warnings FROM datasets WHERE team = :team AND id = :dataset_id"
).columns(warnings=sa.JSON)
_RESULT = sa.text(
    "SELECT label, gzipped_json FROM jobs JOIN results ON job_id = id"
    " WHERE id = :fit_job AND team = :team"
)
_ADD_DRAWS = sa.text(
    "INSERT INTO datasets (team, id, kind, row_count, created_at, warnings, how_read, gzipped_json)"
    " VALUES (:team, :dataset_id, 'fit', :row_count, 0, '[]', '{}', :draws) ON CONFLICT DO NOTHING"
)


def upgrade() -> None:
    op.create_table(
        "lineage",
        sa.Column("store", sa.Text(), primary_key=True),
        sa.Column("until", sa.Double()),
    )
    job_fits = op.create_table(
        "job_fits",
        sa.Column(
            "job_id", sa.Text(), sa.ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True
        ),
        sa.Column("dataset_id", sa.Text(), primary_key=True),
        sa.Column("fit_job", sa.Text()),
        sa.Column("origin", sa.JSON(), nullable=False),
    )
    op.create_index("job_fits_by_dataset", "job_fits", ["dataset_id"])
    op.create_index("job_fits_by_fit_job", "job_fits", ["fit_job"])
    connection = op.get_bind()
    origins: dict[tuple[object, ...], Any] = {}
    for job_id, team in connection.execute(_MAY_NAME_A_FIT).all():
        request = json.loads(connection.execute(_REQUEST, {"job_id": job_id}).scalar_one())
        source = (request.get("request") or request).get("fit") or {}
        if not source.get("dataset"):
            continue
        fit = {"dataset_id": source["dataset"], "fit_job": source.get("job")}
        if (key := (team, *fit.values())) not in origins:
            origins[key] = _keep(connection, fit | {"team": team})
        named = fit | {"job_id": job_id}
        if origin := connection.scalar(_HELD, named) or origins[key]:
            connection.execute(job_fits.insert(), named | {"origin": origin})


def _keep(connection: sa.Connection, fit: dict[str, Any]) -> dict[str, Any] | None:
    """Store the fit's draws if need be, and give its name and warnings. None if it has gone."""
    if result := connection.execute(_RESULT, fit).first():
        dataset = read_fit(gzip.decompress(result.gzipped_json), result.label)
        draws = {"row_count": dataset.row_count, "draws": gzip.compress(dataset.to_json())}
        connection.execute(_ADD_DRAWS, fit | draws)
        return {"name": dataset.origin.name, "warnings": list(dataset.origin.warnings)}
    stored = connection.execute(_STORED, fit).mappings().first()
    return dict(stored) if stored else None
