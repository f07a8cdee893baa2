"""A folder for each model, or family of models, beside the modules that several of them share."""
