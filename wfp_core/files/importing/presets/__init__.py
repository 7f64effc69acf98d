"""The kinds of table, as data: the fields of each, and how it sets the steps."""
