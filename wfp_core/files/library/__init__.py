"""The scenario library: every revision of every scenario, in one SQLite file."""
