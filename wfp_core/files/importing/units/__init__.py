"""From a column as it is written to figures in the format's units."""
