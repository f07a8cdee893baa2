"""The fit, the record and the biology that a request for advice starts from."""
