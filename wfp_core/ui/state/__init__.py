"""What a browser tab has open, and saving it."""
