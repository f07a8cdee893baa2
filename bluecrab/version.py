"""The release, and the version of the numbers that it gives."""

__version__ = "0.3.0"

# Raise this with any change to the tables that a seeded request gives, in any model.
ENGINE_VERSION = "3"
