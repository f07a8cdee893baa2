"""Rounds of pieces, turns by team, time limits, releases and the search for labels."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("jobs", sa.Column("rounds", sa.JSON()))
    op.add_column("jobs", sa.Column("folded_label", sa.Text()))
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
    connection = op.get_bind()
    labels = connection.scalars(sa.text("SELECT DISTINCT label FROM jobs WHERE label IS NOT NULL"))
    if folded := [{"label": label, "folded": label.casefold()} for label in labels]:
        update = sa.text("UPDATE jobs SET folded_label = :folded WHERE label = :label")
        connection.execute(update, folded)
