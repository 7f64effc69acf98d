"""The network drawn as a map, or as a diagram when sites have no coordinates."""
