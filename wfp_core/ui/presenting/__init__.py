"""Parts of the Present pages."""
