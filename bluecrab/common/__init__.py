"""Array types and wording that every other room may use."""
