"""How people write things: words, numbers, units, months, headers, nutrients and choices. Nothing here asks."""
