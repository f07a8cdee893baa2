"""What a result does on the user's own machine, whether it was run there or fetched.

The client is installed without `bluecrab`, and is built with this same folder as its `_portable`.
So these files import only the standard library, and the errors of whichever package they are in.
"""
