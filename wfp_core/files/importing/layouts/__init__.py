"""A reader for each way of laying a table out."""
