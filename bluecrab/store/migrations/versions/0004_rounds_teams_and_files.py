"""The layout of release 0.2.0: rounds of pieces, turns by team, file names and requests as sent.

Every new column is null or 0 for whatever release 0.1.0 stored. The next step folds its labels.
"""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("jobs", sa.Column("rounds", sa.JSON()))
    op.add_column("jobs", sa.Column("folded_label", sa.Text()))
    op.add_column("requests", sa.Column("gzipped_as_sent", sa.LargeBinary()))
    op.add_column("datasets", sa.Column("name", sa.Text()))
    op.add_column("datasets", sa.Column("column_names", sa.JSON()))
    op.add_column("datasets", sa.Column("gzipped_lines", sa.LargeBinary()))
    op.add_column("job_datasets", sa.Column("origin", sa.JSON()))
    for table, name, kind in (
        ("jobs", "pieces_open", sa.Integer()),
        ("jobs", "seconds_worked", sa.Double()),
        ("jobs", "release", sa.BigInteger()),
        ("workers", "release", sa.BigInteger()),
    ):
        op.add_column(table, sa.Column(name, kind, nullable=False, server_default="0"))
    op.create_table(
        "teams",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("served_at", sa.Double(), nullable=False),
        sa.PrimaryKeyConstraint("name"),
    )
