"""Advice on a stock: its fit, the season's outlook, the closed loop and reference points."""
