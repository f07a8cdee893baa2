"""What the field analyses share.

- `records`: the columns that an analysis needs, checked at submission and read as arrays.
  `cells` and `units` read and convert their values.
- `report`: intervals, fits that give no numbers, and the fields that every result has.
- `statistics` and `lines`: intervals and regressions. They need scipy, so only workers load them.
"""
