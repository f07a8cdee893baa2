"""The simulated Bay: the population engine, started from a survey and fished by a calendar.

`presets` and `setting` need only numpy, and the API process imports them.
"""
