from tests.support.fixtures import postgres, redis

__all__ = ["postgres", "redis"]
