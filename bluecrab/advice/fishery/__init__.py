"""Turns a request's rules, measures, trips and prices into a year's fishing."""
