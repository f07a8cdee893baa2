"""A dataset's name, columns and line numbers, and what a job was told of its files.

Every new column may be null, as it is for whatever an earlier release stored.
"""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("datasets", sa.Column("name", sa.Text()))
    op.add_column("datasets", sa.Column("column_names", sa.JSON()))
    op.add_column("datasets", sa.Column("gzipped_lines", sa.LargeBinary()))
    op.add_column("job_datasets", sa.Column("origin", sa.JSON()))
