"""What the field analyses share.

- `records`: the columns that an analysis needs, checked at submission and read as arrays.
- `report`: intervals, fits that give no numbers, and the fields that every result has.
- `statistics`: what needs scipy, and so is imported only by the code that workers run.
"""
