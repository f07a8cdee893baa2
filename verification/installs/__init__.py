"""Installs the committed tree as users would, outside the checkout, and tries what it installed."""
