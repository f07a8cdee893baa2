"""The requests and results of the models that give advice on a stock."""
