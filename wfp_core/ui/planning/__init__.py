"""Parts of the Plan pages."""
