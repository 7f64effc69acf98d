"""The pieces that every page uses."""
