"""Array types, wording and a cache that every other room may use."""
