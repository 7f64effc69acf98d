"""Solves and studies, run off the page's thread and remembered."""
