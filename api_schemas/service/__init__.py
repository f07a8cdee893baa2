"""What the service says of itself: its jobs, datasets, models and health."""
