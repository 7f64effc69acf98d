"""The figures that several pages and reports share. Each is worked out here, once, and only shown elsewhere."""
