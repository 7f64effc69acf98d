"""The result tables. Each is built from an audited proposal, for the part of it that a `Scope` picks."""
