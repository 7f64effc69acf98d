"""The ways to a scenario: the library, the guided start and importing."""
