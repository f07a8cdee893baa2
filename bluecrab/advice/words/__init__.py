"""The sentences that the models of advice share."""
