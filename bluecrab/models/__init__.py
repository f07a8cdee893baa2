"""A folder for each model, or family of models, and nothing else."""
