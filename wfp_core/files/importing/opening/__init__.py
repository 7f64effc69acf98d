"""From bytes to sheets of cells, within stated limits."""
