"""Takes turns at jobs: as Celery tasks, or as processes embedded in the service."""
