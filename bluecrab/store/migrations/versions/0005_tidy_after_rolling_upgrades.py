"""Tidies what a store held so that the processes of releases 0.1.0 and 0.2.0 could share it.

Release 0.2.0 wrote rows for workers that seemed to be alive for ever, and release 0.1.0, even
beside it, stored labels without their folded form.
"""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.execute("DELETE FROM workers WHERE seen_at > 1e17")
    connection = op.get_bind()
    unfolded = "SELECT DISTINCT label FROM jobs WHERE label IS NOT NULL AND folded_label IS NULL"
    labels = connection.scalars(sa.text(unfolded))
    if folded := [{"label": label, "folded": label.casefold()} for label in labels]:
        update = sa.text("UPDATE jobs SET folded_label = :folded WHERE label = :label")
        connection.execute(update, folded)
