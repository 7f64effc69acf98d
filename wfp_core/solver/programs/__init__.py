"""The linear programs: a stage's rows for the rations, joined to a formulation's columns, and handed to GLOP."""
