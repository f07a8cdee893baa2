"""The analyses of a user's own measurements, with their records and notes."""
