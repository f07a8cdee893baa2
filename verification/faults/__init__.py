"""The fault drill of `make faults`."""
