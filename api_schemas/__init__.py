"""Requests and results. Each default, unit, bound and source stands here, once."""
