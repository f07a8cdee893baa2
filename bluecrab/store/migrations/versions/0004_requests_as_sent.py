"""A job's request as it was sent, so that a copy of it leaves blank what was left blank."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.add_column("requests", sa.Column("gzipped_as_sent", sa.LargeBinary()))
