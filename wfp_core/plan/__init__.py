"""A plan, its result tables and its audit. Nothing here imports the solver."""
