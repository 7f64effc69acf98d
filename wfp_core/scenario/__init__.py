"""The tables of a scenario, declared once, and the checks they must pass."""
