"""The published models, with a folder for each."""
