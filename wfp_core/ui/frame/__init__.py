"""What surrounds every page, and starting and stopping the server."""
