"""Find the tables on each sheet, their kinds, and the format that they are in."""
