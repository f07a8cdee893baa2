"""What an earlier release stored, in today's form. Nothing else knows how that differed.

The store keeps requests and results as they were written, and they are upgraded as they are read.
Each step is a function on JSON. It finds an old form by its shape, and leaves any other as it is.
"""
